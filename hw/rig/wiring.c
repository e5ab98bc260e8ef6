#include "wiring.h"

#include <avr_adc.h>
#include <avr_ioport.h>
#include <math.h>
#include <sim_elf.h>
#include <string.h>

/* Addresses in data space, the same on both chips. */
enum { TCCR1B = 0x81, OCR1A = 0x88 };

enum { PWM_STEPS = 1600, EDGE_CYCLES = 25 * CYCLES_PER_US };

/* As in the firmware's pins.h. */
typedef struct {
  const char *name, *chip;
  char signal_port, encoder_port;
  int signal_address, direction_bits[2], tick_bit, armed_bit, first_encoder_bit, overflow_vector;
} Pins;

static const Pins BOARDS[] = {
    {"uno", "atmega328p", 'B', 'D', 0x25, {0, 3}, 4, 5, 2, 13},
    {"mega", "atmega2560", 'A', 'B', 0x22, {0, 1}, 2, 3, 0, 20},
};

static const Pins *pins;
static avr_t *avr;
static Plant *plant;

/* The plant rests until the board is first armed, as if held by hand. */
static long step = -1;
static int slice;
static avr_cycle_count_t slice_start, slice_cycles;
static double before[PLANT_SENSORS_MAX];

static bool running, spinning;
static long encoder_counts[2];
static avr_cycle_count_t overflowed_at;
static unsigned worst_latch;

static bool signal_is_high(int bit) { return avr->data[pins->signal_address] >> bit & 1; }

bool wiring_is_armed(void) { return signal_is_high(pins->armed_bit); }

unsigned wiring_worst_latch(void) { return worst_latch; }

void wiring_spin_encoders(void) { spinning = true; }

int wiring_duty(int channel) {
  /* A reset leaves the pins floating, which a pull-down makes a duty of 0. */
  if (avr->data[TCCR1B] != 0x19) {
    return 0;
  }
  int compare = avr->data[OCR1A + 2 * channel] | avr->data[OCR1A + 2 * channel + 1] << 8;
  return (PWM_STEPS - 1 - compare) * (signal_is_high(pins->direction_bits[channel]) ? -1 : 1);
}

/* The plant is computed a slice ahead; in between, sensors move evenly and arrive a little early.
 */
static double counts_now(int sensor) {
  double share = fmin(1, (double)(avr->cycle - slice_start) / (0.9 * (double)slice_cycles));
  return before[sensor] + share * (plant_counts(plant, sensor) - before[sensor]);
}

static avr_cycle_count_t move_plant(avr_t *unused, avr_cycle_count_t when, void *parameter) {
  (void)unused, (void)parameter;
  for (int i = 0; i < plant->sensors; i++) {
    before[i] = plant_counts(plant, i);
  }
  const double duties[] = {wiring_duty(0) / (double)PWM_STEPS, wiring_duty(1) / (double)PWM_STEPS};
  plant_move(plant, duties);
  slice_start = when;
  if (++slice == plant->slices) {
    slice = 0;
    plant_begin_step(plant, ++step);
  }
  return when + slice_cycles;
}

static void on_tick(avr_irq_t *irq, uint32_t level, void *parameter) {
  (void)parameter;
  /* The tick pin is written right after the duties. A rise and a fall are each a tick. */
  if (level == irq->value || overflowed_at == 0 || avr->data[TCCR1B] != 0x19) {
    return;
  }
  unsigned latch = (unsigned)(avr->cycle - overflowed_at);
  worst_latch = latch > worst_latch ? latch : worst_latch;
  if (step < 0 && wiring_is_armed()) {
    step = 0;
    /* A little after each tick, so that a slice sees what the tick has latched. */
    avr_cycle_timer_register(avr, 12 * CYCLES_PER_US, move_plant, NULL);
  }
}

static void on_overflow(avr_irq_t *irq, uint32_t pending, void *parameter) {
  (void)irq, (void)parameter;
  overflowed_at = pending ? avr->cycle : overflowed_at;
}

static void on_conversion(avr_irq_t *irq, uint32_t value, void *parameter) {
  (void)irq, (void)value, (void)parameter;
  for (int i = 0; i < plant->sensors; i++) {
    if (!plant->sensor[i].is_encoder) {
      /* simavr's converter truncates millivolts * 1023 / 5000. */
      double code = fmin(1023, fmax(0, round(counts_now(i))));
      avr_irq_t *pin =
          avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0 + plant->sensor[i].channel);
      avr_raise_irq(pin, (uint32_t)ceil(code * 5000 / 1023));
    }
  }
}

/* From both lines high, A falls first when counting up. */
static void show_encoder(int encoder) {
  int phase = (int)(encoder_counts[encoder] & 3);
  avr_irq_t *a = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(pins->encoder_port),
                               pins->first_encoder_bit + 2 * encoder);
  avr_raise_irq(a, phase == 0 || phase == 3);
  avr_raise_irq(a + 1, phase <= 1);
}

static avr_cycle_count_t turn_encoders(avr_t *unused, avr_cycle_count_t when, void *parameter) {
  (void)unused, (void)parameter;
  for (int i = 0; i < plant->sensors; i++) {
    if (plant->sensor[i].is_encoder && !spinning) {
      long *counts = &encoder_counts[plant->sensor[i].channel];
      double goal = round(counts_now(i));
      *counts += (goal > (double)*counts) - (goal < (double)*counts);
    }
  }
  for (int encoder = 0; encoder < 2; encoder++) {
    encoder_counts[encoder] += spinning;
    show_encoder(encoder);
  }
  /* One cycle more, so that the edges drift across the ticks and meet them at every offset. */
  return when + EDGE_CYCLES + 1;
}

void wiring_tend(void) {
  /* A reset cancels all timers. The firmware is up once its PWM runs. */
  bool up = avr->data[TCCR1B] == 0x19;
  if (up && !running) {
    avr_cycle_timer_register(avr, 100 * CYCLES_PER_US, turn_encoders, NULL);
    if (step >= 0) {
      avr_cycle_timer_register(avr, slice_cycles, move_plant, NULL);
    }
  }
  running = up;
}

avr_t *wiring_create(const char *board, const char *firmware, Plant *wired) {
  for (size_t i = 0; i < sizeof BOARDS / sizeof *BOARDS; i++) {
    pins = strcmp(board, BOARDS[i].name) == 0 ? &BOARDS[i] : pins;
  }
  static elf_firmware_t image;
  if (pins == NULL || elf_read_firmware(firmware, &image) != 0) {
    return NULL;
  }
  avr = avr_make_mcu_by_name(pins->chip);
  avr_init(avr);
  avr_load_firmware(avr, &image);
  avr->frequency = 1000000 * CYCLES_PER_US;
  avr->vcc = avr->avcc = avr->aref = 5000;

  plant = wired;
  slice_cycles = (avr_cycle_count_t)(plant->period_us * CYCLES_PER_US / plant->slices);
  plant_begin_step(plant, 0);
  for (int i = 0; i < plant->sensors; i++) {
    before[i] = plant_counts(plant, i);
  }
  avr_irq_register_notify(
      avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(pins->signal_port), pins->tick_bit), on_tick,
      NULL);
  avr_irq_register_notify(
      avr_get_interrupt_irq(avr, (uint8_t)pins->overflow_vector) + AVR_INT_IRQ_PENDING, on_overflow,
      NULL);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER),
                          on_conversion, NULL);
  return avr;
}
