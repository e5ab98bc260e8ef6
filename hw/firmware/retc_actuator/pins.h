/*
 *                    Uno        Mega
 * PWM 1, 2           9, 10      11, 12
 * direction 1, 2     8, 11      22, 23     high for a negative duty
 * tick               12         24         changes at every tick, for an oscilloscope
 * armed              13 (LED)   25         high while armed; wire it to a driver's enable
 * encoder 1 A, B     2, 3       53, 52     with pull-ups; counts up when A leads
 * encoder 2 A, B     4, 5       51, 50
 * analog             A0 to A5   A0 to A5
 */
#ifndef RETC_PINS_H
#define RETC_PINS_H

#include <avr/io.h>

/* Must equal hardware.baud. 250000, 500000 and 1000000 are exact at 16 MHz. */
#ifndef RETC_BAUD
#define RETC_BAUD 500000
#endif

#if F_CPU != 16000000L
#error "The timing is that of a 16 MHz board."
#endif

/* The UART divides F_CPU / 8 by a whole number of 12 bits. 115200 comes out 2.1 % fast. */
#define RETC_BAUD_DIVISOR ((F_CPU / 4 / RETC_BAUD + 1) / 2)
#if RETC_BAUD_DIVISOR > 4096 || F_CPU / 8 * 40 > RETC_BAUD_DIVISOR * RETC_BAUD * 41 || \
    F_CPU / 8 * 40 < RETC_BAUD_DIVISOR * RETC_BAUD * 39
#error "A 16 MHz board cannot make this baud rate within 2.5 %; use 250000, 500000 or 1000000."
#endif

#if defined(__AVR_ATmega328P__)
#define PWM_BITS (_BV(PB1) | _BV(PB2))
#define SIGNAL_PORT PORTB
#define SIGNAL_DDR DDRB
#define DIRECTION_1_BIT _BV(PB0)
#define DIRECTION_2_BIT _BV(PB3)
#define TICK_BIT _BV(PB4)
#define ARMED_BIT _BV(PB5)
#define ENCODER_PORT PORTD
#define ENCODER_PIN PIND
#define ENCODER_SHIFT 2
#define ENCODER_MASK PCMSK2
#define ENCODER_ENABLE _BV(PCIE2)
#define ENCODER_VECTOR PCINT2_vect
#define RECEIVE_VECTOR USART_RX_vect
#elif defined(__AVR_ATmega2560__)
#define PWM_BITS (_BV(PB5) | _BV(PB6))
#define SIGNAL_PORT PORTA
#define SIGNAL_DDR DDRA
#define DIRECTION_1_BIT _BV(PA0)
#define DIRECTION_2_BIT _BV(PA1)
#define TICK_BIT _BV(PA2)
#define ARMED_BIT _BV(PA3)
#define ENCODER_PORT PORTB
#define ENCODER_PIN PINB
#define ENCODER_SHIFT 0
#define ENCODER_MASK PCMSK0
#define ENCODER_ENABLE _BV(PCIE0)
#define ENCODER_VECTOR PCINT0_vect
#define RECEIVE_VECTOR USART0_RX_vect
#else
#error "Choose an Arduino Uno or Mega 2560."
#endif

#endif
