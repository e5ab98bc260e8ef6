/*
 * Runs the real firmware in simavr, with a plant on its pins and its serial line on a pty.
 *
 *   rig uno|mega FIRMWARE.elf MODEL [--lockstep] [--bootloader FILE.hex] [--usb 16u2|ftdi|radio]
 *
 * With a bootloader, opening the port resets the board. --usb delays its bytes as that device does.
 *
 * It prints "port PATH" and runs in real time. With --lockstep, time passes only on a command, so
 * that tests do not depend on the machine's speed. Each command on standard input is answered with
 * "state SENT DUTY1 DUTY2 ARMED WORST_LATCH_CYCLES X1 X2 ...":
 *
 *   run BYTES US   wait until the host has written BYTES in all, then run to the end of the next
 *                  frame, or for US microseconds
 *   reset          press the reset button
 *   hang           send the firmware into an endless loop, for the watchdog to find
 *   deaf           stop reading from the host
 *   spin           turn both encoders at 40,000 counts a second
 *   poke AT WORD   write 16 bits of the board's memory, both numbers in hex
 *   state          only answer
 */
#include <getopt.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "boot.h"
#include "line.h"
#include "wiring.h"

enum { BURST_CYCLES = 100 * CYCLES_PER_US, PATIENCE_MS = 60000 };

static avr_t *avr;
static Plant plant;

/* Runs for a burst, or to the end of a frame. */
static void run_burst(void) {
  avr_cycle_count_t end = avr->cycle + BURST_CYCLES;
  unsigned long frames = line.frames;
  if (avr->reset_pc != 0 && line_was_opened()) {
    boot_reset(avr);
  }
  line_pump(0);
  while (avr->cycle < end && line.frames == frames) {
    int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed) {
      fputs("rig: the firmware has crashed\n", stderr);
      exit(1);
    }
    if (avr->pc == 0 || avr->pc == avr->reset_pc) {
      line_restart();
    }
    wiring_tend();
  }
}

static void run_to_frame(unsigned long bytes, unsigned long microseconds) {
  for (int waited = 0; !line.deaf && line.received < bytes && waited < PATIENCE_MS; waited++) {
    line_pump(1);
  }
  avr_cycle_count_t end = avr->cycle + microseconds * CYCLES_PER_US;
  for (unsigned long frames = line.frames; avr->cycle < end && line.frames == frames;) {
    run_burst();
  }
}

static void hang(void) {
  /* "rjmp .-2" in the last word of the flash, which the sketch does not reach. */
  avr->flash[avr->flashend - 1] = 0xFF;
  avr->flash[avr->flashend] = 0xCF;
  avr->pc = avr->flashend - 1;
}

/* Returns false at the end of the input. */
static bool obey(void) {
  char command[100];
  unsigned long bytes, microseconds;
  unsigned at, word;
  if (fgets(command, sizeof command, stdin) == NULL) {
    return false;
  }
  if (sscanf(command, "run %lu %lu", &bytes, &microseconds) == 2) {
    run_to_frame(bytes, microseconds);
  } else if (strcmp(command, "reset\n") == 0) {
    boot_reset(avr);
  } else if (sscanf(command, "poke %x %x", &at, &word) == 2 && at < avr->ramend) {
    avr->data[at] = (uint8_t)word;
    avr->data[at + 1] = (uint8_t)(word >> 8);
  } else if (strcmp(command, "hang\n") == 0) {
    hang();
  } else if (strcmp(command, "deaf\n") == 0) {
    line.deaf = true;
  } else if (strcmp(command, "spin\n") == 0) {
    wiring_spin_encoders();
  }
  printf("state %lu %d %d %d %u", line.sent, wiring_duty(0), wiring_duty(1), wiring_is_armed(),
         wiring_worst_latch());
  for (int i = 0; i < plant.states; i++) {
    printf(" %.17g", plant.x[i]);
  }
  puts("");
  return true;
}

static double wall_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

static void run_in_real_time(void) {
  struct pollfd commands = {STDIN_FILENO, POLLIN, 0};
  double start = wall_us();
  double earliest = start;
  for (;;) {
    avr_cycle_count_t before = avr->cycle;
    run_burst();
    if (poll(&commands, 1, 0) > 0 && !obey()) {
      commands.fd = -1;
    }
    /* After a stall it catches up gently: racing would rush the ticks, which no board does. */
    double now = wall_us();
    earliest = fmax(earliest, now - 1000) + 0.7 * (double)(avr->cycle - before) / CYCLES_PER_US;
    double ahead = fmax(start + (double)avr->cycle / CYCLES_PER_US, earliest) - now;
    if (ahead > 200) {
      usleep((useconds_t)ahead);
    }
  }
}

int main(int count, char **arguments) {
  static const struct option OPTIONS[] = {{"lockstep", no_argument, NULL, 'l'},
                                          {"bootloader", required_argument, NULL, 'b'},
                                          {"usb", required_argument, NULL, 'u'},
                                          {0}};
  bool lockstep = false, usable = true;
  const char *bootloader = NULL, *usb_chip = "none";
  for (int option; (option = getopt_long(count, arguments, "", OPTIONS, NULL)) != -1;) {
    lockstep |= option == 'l';
    bootloader = option == 'b' ? optarg : bootloader;
    usb_chip = option == 'u' ? optarg : usb_chip;
    usable &= option != '?';
  }
  if (!usable || count - optind != 3) {
    fputs("usage: rig uno|mega FIRMWARE.elf MODEL [--lockstep] [--bootloader HEX] [--usb CHIP]\n",
          stderr);
    return 2;
  }
  FILE *model = fopen(arguments[optind + 2], "r");
  if (model == NULL || !plant_read(&plant, model) || fclose(model) != 0) {
    fputs("rig: the model is unreadable, or has more channels or events than the rig\n", stderr);
    return 2;
  }
  setvbuf(stdin, NULL, _IONBF, 0);
  setvbuf(stdout, NULL, _IOLBF, 0);
  avr = wiring_create(arguments[optind], arguments[optind + 1], &plant);
  const char *port = avr == NULL ? NULL : line_open(avr, usb_chip);
  if (port == NULL || (bootloader != NULL && !boot_load(avr, bootloader))) {
    fputs("rig: the board, firmware, bootloader or USB chip is unknown, or no pty is left\n",
          stderr);
    return 1;
  }
  printf("port %s\n", port);
  if (!lockstep) {
    run_in_real_time();
  }
  while (obey()) {
  }
  return 0;
}
