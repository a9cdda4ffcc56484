# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/i2c/linux,i2c-gpio-target.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: I2C target on two GPIOs

maintainers:
  - Bq2040 maintainers <maintainers@users.noreply.bq2040.example>

description:
  Answers another host at the addresses of its children, which have
  I2C_OWN_SLAVE_ADDRESS in theirs, and writes to other targets for them. Both
  GPIOs must interrupt on either edge, also after they have been outputs, and
  their controller must not sleep.

allOf:
  - $ref: /schemas/i2c/i2c-controller.yaml#

properties:
  compatible:
    const: linux,i2c-gpio-target

  sda-gpios:
    maxItems: 1
    description: The data line, with GPIO_OPEN_DRAIN.

  scl-gpios:
    maxItems: 1
    description: The clock line, with GPIO_OPEN_DRAIN.

  clock-frequency:
    minimum: 10000
    maximum: 100000
    default: 10000
    description:
      The highest speed of its own writes. As a target it follows the host.

  linux,late-match:
    type: boolean
    description:
      Take an address even if its leading zeros went by before the interrupt
      came. Only for a bus that has no device whose address begins with the
      remaining bits.

required:
  - compatible
  - sda-gpios
  - scl-gpios

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/i2c/i2c.h>

    i2c {
        compatible = "linux,i2c-gpio-target";
        sda-gpios = <&gpio 22 GPIO_OPEN_DRAIN>;
        scl-gpios = <&gpio 27 GPIO_OPEN_DRAIN>;
        #address-cells = <1>;
        #size-cells = <0>;

        emulator@b {
            compatible = "linux,slave-bq2040";
            reg = <(I2C_OWN_SLAVE_ADDRESS | 0x0b)>;
        };
    };
