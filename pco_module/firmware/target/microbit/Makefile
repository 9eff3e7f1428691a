# `make run` starts the example board in QEMU. Enter gives it a pulse, and Ctrl-C ends it.
FLAGS = -mcpu=cortex-m0 -mthumb -std=c11 -Os -ffreestanding -Wall -Wextra \
        -ffunction-sections -fdata-sections -nostdlib -Wl,--gc-sections
SOURCES = board.c start.c memory.c ../pco_node.c
LIBRARIES = $(if $(shell grep -E 'include <(math|stdlib|string)\.h>' ../pco_node.c),-lm -lc) -lgcc

board.elf: $(SOURCES) ../pco_node.h microbit.ld
	arm-none-eabi-gcc $(FLAGS) -T microbit.ld $(SOURCES) $(LIBRARIES) -o $@

run: board.elf
	qemu-system-arm -M microbit -nodefaults -display none -serial stdio -kernel $<

.PHONY: run
