name: A report from onled check
description: Tell us what your real chips did, whether or not all went well.
title: "Check: "
body:
  - type: checkboxes
    id: chips
    attributes:
      label: Which chips?
      options:
        - label: NCP5623
        - label: CAT3626
        - label: N64L1603
        - label: NCP5008 or NCP5009
  - type: textarea
    id: report
    attributes:
      label: The report
      description: Paste all that `onled check` printed after "A report".
      render: text
    validations:
      required: true
  - type: textarea
    id: hardware
    attributes:
      label: Your hardware
      description: The module or the marking on the chip, its supply, its resistor and the LEDs.
  - type: textarea
    id: more
    attributes:
      label: Did you see anything else?
