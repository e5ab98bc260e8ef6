#include "avr_hal.h"

#include <avr/interrupt.h>
#include <avr/wdt.h>
#include <util/atomic.h>

#include "pins.h"

/* Powers of two. */
enum { RECEIVE_BYTES = 128, TRANSMIT_BYTES = 256 };

/* Outputs as the registers take them, so that the tick only has to copy. */
typedef struct {
  uint16_t compare[HAL_OUTPUTS];
  uint8_t signals;
} Registers;

static volatile Registers staged;
static volatile uint16_t cycles_per_tick;
static volatile uint16_t cycles_left;
static volatile uint8_t ticks_waiting;

/* The interrupts count in 16 bits, which is fast; the main loop extends that at each tick. */
static volatile uint16_t edges[HAL_ENCODERS];
static volatile uint16_t edges_at_tick[HAL_ENCODERS];
static volatile uint8_t encoder_levels;
static int32_t counts[HAL_ENCODERS];

static volatile uint8_t received[RECEIVE_BYTES];
static volatile uint8_t received_in;
static uint8_t received_out;

static uint8_t queued[TRANSMIT_BYTES];
static uint8_t queued_in;
static uint8_t queued_out;

static inline __attribute__((always_inline)) void latch(uint8_t tick_bit) {
  OCR1A = staged.compare[0];
  OCR1B = staged.compare[1];
  SIGNAL_PORT = staged.signals | tick_bit;
}

/* At the start of each PWM cycle. The timer takes a new duty at the start of the next. */
ISR(TIMER1_OVF_vect) {
  uint16_t left = cycles_left - 1;
  if (left == 0) {
    latch(~SIGNAL_PORT & TICK_BIT);
    edges_at_tick[0] = edges[0];
    edges_at_tick[1] = edges[1];
    ticks_waiting++;
    left = cycles_per_tick;
  }
  cycles_left = left;
}

ISR(RECEIVE_VECTOR) {
  /* On an overrun old bytes are lost, and the frame's CRC fails. */
  uint8_t at = received_in;
  received[at] = UDR0;
  received_in = (at + 1) % RECEIVE_BYTES;
}

/* In a Gray code one line changes at a time, and the old B against the new A gives the direction.
 */
static inline __attribute__((always_inline)) void count_edge(uint8_t encoder, uint8_t changed,
                                                             uint8_t backwards) {
  uint8_t a = _BV(ENCODER_SHIFT + 2 * encoder);
  if (changed & a) {
    uint16_t moved = edges[encoder] + ((backwards & a) ? -1 : 1);
    cli();
    edges[encoder] = moved;
    sei();
  }
}

/* The longest handler, so it lets the tick in, though not itself. */
ISR(ENCODER_VECTOR) {
  uint8_t now = ENCODER_PIN;
  PCICR = 0;
  sei();
  uint8_t before = encoder_levels;
  encoder_levels = now;
  uint8_t changed = before ^ now;
  changed ^= changed >> 1;
  uint8_t backwards = (uint8_t) ~(now ^ (before >> 1));
  count_edge(0, changed, backwards);
  count_edge(1, changed, backwards);
  cli();
  PCICR = ENCODER_ENABLE;
}

/* The PWM is inverted, because only then is a duty of 0 free of a spike in each cycle. */
static Registers registers_for(const Outputs *outputs) {
  Registers registers = {{0, 0}, outputs->armed ? ARMED_BIT : 0};
  for (uint8_t i = 0; i < HAL_OUTPUTS; i++) {
    int16_t duty = outputs->duty[i];
    registers.compare[i] = (uint16_t)(HAL_PWM_STEPS - 1 - (duty < 0 ? -duty : duty));
    if (duty < 0) {
      registers.signals |= i == 0 ? DIRECTION_1_BIT : DIRECTION_2_BIT;
    }
  }
  return registers;
}

static bool set_outputs(const Outputs *outputs, bool now, bool always) {
  Registers registers = registers_for(outputs);
  bool in_time;
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    in_time = always || ticks_waiting == 0;
    if (in_time) {
      staged.compare[0] = registers.compare[0];
      staged.compare[1] = registers.compare[1];
      staged.signals = registers.signals;
      if (now) {
        latch(SIGNAL_PORT & TICK_BIT);
      }
    }
  }
  return in_time;
}

void hal_apply(const Outputs *outputs) { set_outputs(outputs, true, true); }

bool hal_stage(const Outputs *outputs, bool now) { return set_outputs(outputs, now, false); }

void hal_set_clock(uint32_t period_us) {
  TIMSK1 = 0;
  cycles_per_tick = (uint16_t)(period_us / HAL_PERIOD_STEP_US);
  cycles_left = cycles_per_tick;
  ticks_waiting = 0;
  TIMSK1 = period_us == 0 ? 0 : _BV(TOIE1);
}

void hal_send(const uint8_t *wire, uint8_t length) {
  if ((uint8_t)(queued_out - queued_in - 1) >= length) {
    for (uint8_t i = 0; i < length; i++) {
      queued[queued_in++] = wire[i];
    }
  }
}

void avr_transmit(void) {
  if (queued_out != queued_in && (UCSR0A & _BV(UDRE0))) {
    UDR0 = queued[queued_out++];
  }
}

int16_t avr_receive(void) {
  if (received_out == received_in) {
    return -1;
  }
  uint8_t byte = received[received_out];
  received_out = (received_out + 1) % RECEIVE_BYTES;
  return byte;
}

bool avr_take_tick(int32_t *encoders) {
  if (ticks_waiting == 0) {
    return false;
  }
  uint16_t latest[HAL_ENCODERS];
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    ticks_waiting--;
    latest[0] = edges_at_tick[0];
    latest[1] = edges_at_tick[1];
  }
  for (uint8_t i = 0; i < HAL_ENCODERS; i++) {
    int16_t moved = (int16_t)(latest[i] - (uint16_t)counts[i]);
    counts[i] = (int32_t)((uint32_t)counts[i] + (uint32_t)(int32_t)moved);
    encoders[i] = counts[i];
  }
  return true;
}

void avr_start_conversion(uint8_t channel) {
  ADMUX = _BV(REFS0) | channel;
  ADCSRA |= _BV(ADSC);
}

int16_t avr_conversion(void) { return (ADCSRA & _BV(ADSC)) ? -1 : (int16_t)ADC; }

/* After a watchdog reset the watchdog stays on with its shortest time, until this flag is cleared.
 */
__attribute__((naked, used, section(".init3"))) static void calm_watchdog(void) {
  MCUSR = 0;
  wdt_disable();
}

void avr_start(void) {
  /* The Arduino core's millisecond interrupt would only delay the tick. */
  TIMSK0 = 0;

  /* Fast PWM up to ICR1, at duty 0 before the pins are driven. */
  TCCR1B = 0;
  TCCR1A = 0;
  ICR1 = HAL_PWM_STEPS - 1;
  OCR1A = HAL_PWM_STEPS - 1;
  OCR1B = HAL_PWM_STEPS - 1;
  TCNT1 = 0;
  TCCR1A = _BV(COM1A1) | _BV(COM1A0) | _BV(COM1B1) | _BV(COM1B0) | _BV(WGM11);
  TCCR1B = _BV(WGM13) | _BV(WGM12) | _BV(CS10);
  DDRB |= PWM_BITS;
  SIGNAL_DDR |= DIRECTION_1_BIT | DIRECTION_2_BIT | TICK_BIT | ARMED_BIT;

  ENCODER_PORT |= 15 << ENCODER_SHIFT;
  encoder_levels = ENCODER_PIN;
  ENCODER_MASK = 15 << ENCODER_SHIFT;
  PCICR = ENCODER_ENABLE;

  /* 125 kHz, which is slow enough for all ten bits. */
  ADCSRA = _BV(ADEN) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);

  UCSR0A = _BV(U2X0);
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UBRR0 = RETC_BAUD_DIVISOR - 1;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

  wdt_enable(WDTO_60MS);
}
