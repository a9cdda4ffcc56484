# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/power/supply/ti,bq2040.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI bq2040 gas gauge

maintainers:
  - Bq2040 maintainers <maintainers@users.noreply.bq2040.example>

description:
  A gauge inside a Li-ion, NiMH or NiCd pack, with the commands of the Smart
  Battery Data Specification on SMBus. All that describes the pack is in the
  gauge's own EEPROM. The bus must run at 10 to 100 kHz and allow clock
  stretching.

properties:
  compatible:
    const: ti,bq2040

  reg:
    maxItems: 1
    description: 0x0b, unless an address translator is in between.

  battery-detect-gpios:
    maxItems: 1
    description:
      Active while a pack is in the bay. Without it, a pack is present while
      it answers.

  power-supplies:
    $ref: /schemas/types.yaml#/definitions/phandle-array
    description:
      The supplies that charge the pack. The gauge is read as soon as one of
      them changes.

  host-notify:
    type: boolean
    description:
      The controller receives the gauge's alarms as SMBus Host Notify.

  ti,device-scope:
    type: boolean
    description:
      The pack does not power this machine, as on a test bench or in a
      charger.

  ti,disable-broadcasts:
    type: boolean
    description:
      The controller cannot share the bus with a second master, so the gauge
      must send neither alarms nor charging requests. A smart charger that
      waits for those then hears nothing, not even a request to stop.

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        battery@b {
            compatible = "ti,bq2040";
            reg = <0x0b>;
            battery-detect-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            power-supplies = <&charger>;
            host-notify;
        };
    };
