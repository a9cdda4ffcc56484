# SPDX-License-Identifier: GPL-2.0-only

UNIT_TESTS := test-field test-description test-check test-guard test-chip test-packs
FUZZERS := fuzz-image fuzz-description
BATS_TESTS := formats.bats inspect.bats edit.bats guards.bats

# support.c stands in for core/message.c, so that a test can read messages and a fuzzer is quiet.
TOOLS = $(ROOT)/tools
SOURCES = $(CURDIR)/support.c \
	$(filter-out %/print.c $(TOOLS)/eeprom/cmd%,$(wildcard $(TOOLS)/eeprom/*.c)) \
	$(addprefix $(TOOLS)/core/,args.c bus.c file.c number.c sysfs.c text.c) \
	$(wildcard $(ROOT)/emulator/model/bq2040/*.c $(ROOT)/emulator/model/cells/*.c)

include ../common.mk

TEST_CFLAGS += -I$(TOOLS) -I$(ROOT)/emulator -DROOT='"$(ROOT)"'
LDLIBS += -li2c -lm

PACK := $(ROOT)/packs/nimh

.PHONY: seeds
seeds:
	@mkdir -p $(O)/fuzz-image-corpus $(O)/fuzz-description-corpus
	@cp example.hex i2cdump.txt $(PACK).bin $(O)/fuzz-image-corpus
	@cd $(O)/fuzz-image-corpus && xxd $(PACK).bin >xxd && xxd -i <$(PACK).bin >array && \
		hexdump -C $(PACK).bin | iconv -t UTF-16 >hexdump && \
		objcopy -I binary -O ihex $(PACK).bin intel && \
		od -Ad -v -tu1 -w1 $(PACK).bin >columns && od -An -v -tu1 $(PACK).bin >decimal && \
		cat $(PACK).bin $(PACK).bin $(PACK).bin $(PACK).bin >24c04 && \
		{ printf 'I2C START BIT\nWRITE: 0xA0 ACK\nWRITE: 0x00 ACK\n'; \
		  xxd -p -c1 $(PACK).bin | sed 's/.*/0x& ACK/' | xargs echo READ:; } >pirate
	@{ sed '/^#/d; s/^size.*/size = 256\nmirrored = yes/' $(PACK).ini; \
	   printf 'padding_manufacturer_data = 00 01\nbytes_70 = 12 34\n'; } \
		>$(O)/fuzz-description-corpus/pack

$(addprefix fuzz-,$(FUZZERS)): seeds
FUZZ_FLAGS += -max_len=4096
