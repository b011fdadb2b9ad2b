"""A board may print lines of its own at any moment. None is taken for an answer."""

import contextlib
import io
import socket
import threading

import pytest
from mpremote.transport import TransportError

from tools.onled_cli.board import Board
from tools.onled_cli.transport import Transport, answer

LOG = b"E (383) i2c.master: I2C software timeout\r\n"
COLOURED = b"\x1b[0;31mE (383) i2c.master: I2C software timeout\x1b[0m\r\n"
OTHERS = [b"42\r\n", b"\xff\xfe boot > noise\r\n"]


def serve(server, stray, where):
    """A raw REPL that runs each command in CPython, and prints `stray` at the place `where`."""
    client, names = server.accept()[0], {}

    def receive(ending):
        data = b""
        while not data.endswith(ending):
            if not (byte := client.recv(1)):
                raise EOFError
            data += byte
        return data[: -len(ending)]

    with client, contextlib.suppress(EOFError):
        receive(b"go")
        client.sendall(b">")
        while True:
            receive(b"\x05A\x01")
            client.sendall(b"R\x01\x00\x10")
            code, out = receive(b"\x04"), io.StringIO()
            names["print"] = lambda text: out.write(f"{text}\r\n")
            exec(code, names)
            printed = out.getvalue().encode()
            parts = [b"\x04", printed[:12], printed[12:], b"\x04", b"\x04>", b""]
            parts[where] += stray
            client.sendall(b"".join(parts))


@pytest.mark.parametrize(
    "stray, where",
    [(stray, where) for stray in (LOG, COLOURED) for where in range(5)]
    + [(stray, where) for stray in OTHERS for where in (0, 2, 3, 4)],
)
def test_values_and_files_come_through(stray, where, tmp_path):
    (tmp_path / "file").write_bytes(b"a user's log: " + LOG)
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, args=(server, stray, where), daemon=True).start()
        transport = Transport(f"socket://127.0.0.1:{server.getsockname()[1]}")
        transport.serial.write(b"go")
        board = Board(transport)
        assert board.value("[0x38, 0x66, 0x68]") == [0x38, 0x66, 0x68]
        assert transport.fs_isdir(str(tmp_path))
        assert board.read(str(tmp_path / "file")) == b"a user's log: " + LOG
        transport.close()


def test_an_answer_that_cannot_be_told_from_what_broke_into_it_is_refused():
    for printed in (LOG, b"[1]\r\n", b"<onled>[1, 42\r\n2]</onled>"):
        with pytest.raises(TransportError, match="no answer"):
            answer(printed)
