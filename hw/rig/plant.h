/* A plant between the board's pins, as `retc rig-model` describes it. */
#ifndef RIG_PLANT_H
#define RIG_PLANT_H

#include <stdbool.h>
#include <stdio.h>

enum { PLANT_SIZE_MAX = 128, PLANT_OUTPUTS_MAX = 2, PLANT_SENSORS_MAX = 8, PLANT_EVENTS_MAX = 256 };

/* A channel with its value = gain * (duty or counts) + offset. */
typedef struct {
  int channel;
  int is_encoder;
  double gain, offset;
} Channel;

/* What stands between a PWM output and the linear plant, in the input's unit. */
typedef struct {
  double dead_zone, friction, stiction;
  /* Friction opposes speed . x + speed_at_rest, and a force of 1 adds effect to x in a slice. */
  double speed_at_rest, speed[PLANT_SIZE_MAX], effect[PLANT_SIZE_MAX];
  bool sliding;
} Drive;

/* What arrives on a sensor's pins: factor * the counts of the sensor `source`, + shift. */
typedef struct {
  int source;
  double factor, shift;
} Wire;

enum { EVENT_PUSH, EVENT_LOAD, EVENT_FAULT };
enum { FAULT_FREEZE, FAULT_REVERSE, FAULT_SWAP, FAULT_UNPLUG };

/* At a step, adds to the state, sets the load, or is a fault with its kind and two sensors. */
typedef struct {
  long step;
  int type;
  double values[PLANT_SIZE_MAX];
} Event;

typedef struct {
  int states, inputs, sensors, events;
  int slices; /* the plant moves this many times in a period */
  long period_us;
  double dynamics[PLANT_SIZE_MAX][PLANT_SIZE_MAX]; /* [A B] of one slice */
  double output_map[PLANT_SENSORS_MAX][PLANT_SIZE_MAX];
  Channel outputs[PLANT_OUTPUTS_MAX];
  Drive drive[PLANT_OUTPUTS_MAX];
  Channel sensor[PLANT_SENSORS_MAX];
  Wire wire[PLANT_SENSORS_MAX];
  Event event[PLANT_EVENTS_MAX];
  double x[PLANT_SIZE_MAX];
  double load[PLANT_OUTPUTS_MAX];
} Plant;

bool plant_read(Plant *plant, FILE *file);

/* Applies the events of a step. */
void plant_begin_step(Plant *plant, long step);

/* Moves on by one slice, given each PWM channel's duty from -1 to 1. */
void plant_move(Plant *plant, const double *duties);

/* What a sensor reads now, before rounding. */
double plant_counts(const Plant *plant, int sensor);

#endif
