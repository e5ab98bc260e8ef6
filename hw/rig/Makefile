# The rig, and the checks of all C code. ci/test runs "make check".

SKETCH := ../firmware/retc_actuator
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Werror
SIMAVR := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags simavr))
SOURCES := $(wildcard *.[ch] $(SKETCH)/*.[ch] $(SKETCH)/*.ino ../firmware/test/*.c)
LOGIC := $(SKETCH)/board.c $(SKETCH)/frame.c
CHIPS := atmega328p atmega2560

target/rig: $(wildcard *.[ch])
	@mkdir -p target
	$(CC) -std=gnu11 -O2 $(WARNINGS) $(SIMAVR) -o $@ $(filter %.c,$^) -lsimavr -lelf -lutil -lm

target/board_test: ../firmware/test/board_test.c $(LOGIC) $(wildcard $(SKETCH)/*.h)
	@mkdir -p target
	$(CC) -std=c11 -O1 -g $(WARNINGS) -Wconversion -fsanitize=address,undefined \
	  -fno-sanitize-recover=all -o $@ $(filter %.c,$^)

# The Arduino core has warnings of its own, so the sketch is also compiled alone with none allowed.
.PHONY: check format
check: target/rig target/board_test
	clang-format --dry-run --Werror $(SOURCES)
	cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability \
	  -D__AVR_ATmega328P__ -DF_CPU=16000000L --inline-suppr $(filter %.c,$(SOURCES))
	for chip in $(CHIPS); do \
	  flags="-mmcu=$$chip -DF_CPU=16000000L -Os -c -o /dev/null"; \
	  for file in $(SKETCH)/*.c; do avr-gcc -std=gnu11 $$flags $(WARNINGS) $$file || exit 1; done; \
	  avr-g++ -std=gnu++11 $$flags -Wall -Wextra -Werror -x c++ $(SKETCH)/*.ino || exit 1; \
	done
	for baud in 230400 460800 921600; do \
	  avr-gcc -mmcu=atmega328p -DF_CPU=16000000L -DRETC_BAUD=$$baud -fsyntax-only $(SKETCH)/avr_hal.c \
	    2>&1 | grep -q 'cannot make this baud rate' || exit 1; \
	done
	../firmware/build uno
	../firmware/build mega
	RETC_BAUD=57600 ../firmware/build uno
	target/board_test ../../docs/protocol.md

format:
	clang-format -i $(SOURCES)
