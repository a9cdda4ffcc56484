# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/i2c/linux,slave-bq2040.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: I2C slave backend that emulates a bq2040 pack

maintainers:
  - Bq2040 maintainers <maintainers@users.noreply.bq2040.example>

description:
  Makes the parent controller answer as a battery pack with a TI bq2040.

properties:
  compatible:
    const: linux,slave-bq2040

  reg:
    items:
      - items:
          - minimum: 0x40000008
            maximum: 0x40000077
    description:
      I2C_OWN_SLAVE_ADDRESS with the address to answer, which is 0x0b for a
      real pack.

  firmware-name:
    maxItems: 1
    description:
      A raw image of the pack's EEPROM, of 101 to 128 bytes. The default is the
      data sheet's example pack.

  linux,no-broadcasts:
    type: boolean
    description:
      Never act as bus master, whatever BatteryMode says. For a host that cannot
      share the bus, or a controller that stops answering while it is master.

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    #include <dt-bindings/i2c/i2c.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        emulator@b {
            compatible = "linux,slave-bq2040";
            reg = <(I2C_OWN_SLAVE_ADDRESS | 0x0b)>;
            firmware-name = "bq2040/pack.bin";
        };
    };
