"""An emulated Pico with stock firmware, which mpremote reaches through a local socket."""

import contextlib
import select
import socket
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path, PurePosixPath
from typing import Self

from littlefs import LittleFS
from littlefs.context import UserContext
from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.device.load_flash import load_uf2
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.simulator import Simulator
from rp2040py.usb.cdc import USBCDC
from rp2040py.utils.logging import ConsoleLogger, LogLevel

# Where a Pico's firmware keeps its files.
_FILES_START = 0xA0000
_BLOCK_SIZE = 4096
_BLOCKS = 352


class Pico:
    """Runs in a thread while its `with` block lasts, with `files` already in its flash.

    rp2040py's USB host answers each of the board's reads with an empty packet after 10 us. That
    interrupts the program without end, and doubles the time that code with many branches takes. We
    answer only when there is data, as a real host does.
    """

    def __init__(self, image: Path, files: Mapping[str, bytes] | None = None) -> None:
        self._simulator = Simulator()
        self.mcu = self._simulator.rp2040
        self.mcu.logger = ConsoleLogger(LogLevel.ERROR)
        self.mcu.load_bootrom(BOOTROM_B1)
        load_uf2(image, self.mcu)
        if files:
            self.mcu.flash[_FILES_START : _FILES_START + _BLOCKS * _BLOCK_SIZE] = _filesystem(files)
        self.mcu.core.pc = FLASH_START_ADDRESS

        self._booted = threading.Event()
        self._cdc = USBCDC(self.mcu.usb_ctrl)
        self._cdc.on_device_connected = self._booted.set
        self._cdc.on_serial_data = self._from_board
        serve_read = self.mcu.usb_ctrl.on_endpoint_read
        assert serve_read
        self._serve_read = serve_read
        self.mcu.usb_ctrl.on_endpoint_read = self._on_read
        self._held_read: tuple[int, int] | None = None
        self._to_board = bytearray()

        self._server = socket.create_server(("127.0.0.1", 0))
        self._client: socket.socket | None = None
        self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> Self:
        self._simulator.stopped = False
        self._thread.start()
        try:
            self.until(self._booted.is_set)
        except TimeoutError as error:
            self.__exit__()
            raise TimeoutError("the emulated Pico did not start: is it a Pico's image?") from error
        return self

    def until(self, condition: Callable[[], object], seconds: float = 20) -> None:
        """Wait for `condition`, for `seconds` of the Pico's own time at most."""
        end = self.mcu.clock.nanos + seconds * 1e9
        while not condition():
            if self.mcu.clock.nanos > end or not self._thread.is_alive():
                raise TimeoutError(f"it has not happened in {seconds} s of the Pico's time")
            time.sleep(0.02)

    def __exit__(self, *_: object) -> None:
        self._simulator.stop()
        self._thread.join()
        self._server.close()
        if self._client:
            self._client.close()

    def _on_read(self, endpoint: int, size: int) -> None:
        if endpoint == 0:
            self._serve_read(endpoint, size)
        else:
            self._held_read = (endpoint, size)

    def _from_board(self, data: bytes | bytearray) -> None:
        if self._client:
            with contextlib.suppress(OSError):  # it has hung up, which _receive will notice
                self._client.sendall(data)

    def _receive(self) -> None:
        if self._client is None:
            self._client, _ = self._server.accept()
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return
        data = b""
        with contextlib.suppress(OSError):
            data = self._client.recv(4096)
        self._to_board += data
        if not data:
            self._client.close()
            self._client = None

    def _run(self) -> None:
        while not self._simulator.stopped:
            idle = self.mcu.core.waiting and not self.mcu.clock.has_scheduled_alarm
            if select.select([self._client or self._server], [], [], 0.005 if idle else 0)[0]:
                self._receive()
            while self._to_board and not self._cdc.tx_fifo.full:
                self._cdc.send_serial_byte(self._to_board.pop(0))
            if self._held_read and not self._cdc.tx_fifo.empty:
                read, self._held_read = self._held_read, None
                self._serve_read(*read)
            self._simulator._execute_batch()


def _filesystem(files: Mapping[str, bytes]) -> bytes:
    flash = UserContext(_BLOCKS * _BLOCK_SIZE)
    disk = LittleFS(
        flash, block_size=_BLOCK_SIZE, block_count=_BLOCKS, prog_size=256, disk_version=0x20000
    )
    for path, content in files.items():
        disk.makedirs(str(PurePosixPath(path).parent), exist_ok=True)
        with disk.open(path, "wb") as file:
            file.write(content)
    return bytes(flash.buffer)
