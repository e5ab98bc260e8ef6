#include "plant.h"

#include <math.h>
#include <string.h>

static bool read_numbers(FILE *file, double *numbers, int count) {
  for (int i = 0; i < count; i++) {
    if (fscanf(file, "%lf", &numbers[i]) != 1) {
      return false;
    }
  }
  return true;
}

static bool read_channel(FILE *file, Channel *channel, int plain_channels) {
  return fscanf(file, "%d %d %lf %lf", &channel->is_encoder, &channel->channel, &channel->gain,
                &channel->offset) == 4 &&
         channel->channel >= 0 && channel->channel < (channel->is_encoder ? 2 : plain_channels);
}

static bool within(int value, int least, int most) { return value >= least && value <= most; }

static bool read_drive(FILE *file, Drive *drive, int states) {
  return fscanf(file, "%lf %lf %lf %lf", &drive->dead_zone, &drive->friction, &drive->stiction,
                &drive->speed_at_rest) == 4 &&
         read_numbers(file, drive->speed, states) && read_numbers(file, drive->effect, states);
}

static bool read_event(FILE *file, Event *event, const Plant *plant) {
  const int lengths[] = {plant->states, plant->inputs, 3};
  return fscanf(file, "%ld %d", &event->step, &event->type) == 2 &&
         within(event->type, EVENT_PUSH, EVENT_FAULT) &&
         read_numbers(file, event->values, lengths[event->type]) &&
         (event->type != EVENT_FAULT || (within((int)event->values[1], 0, plant->sensors - 1) &&
                                         within((int)event->values[2], 0, plant->sensors - 1)));
}

bool plant_read(Plant *plant, FILE *file) {
  bool good = fscanf(file, "%d %d %d %d %d %ld", &plant->states, &plant->inputs, &plant->sensors,
                     &plant->events, &plant->slices, &plant->period_us) == 6 &&
              within(plant->inputs, 1, PLANT_OUTPUTS_MAX) &&
              within(plant->states, 1, PLANT_SIZE_MAX - plant->inputs) &&
              within(plant->sensors, 1, PLANT_SENSORS_MAX) &&
              within(plant->events, 0, PLANT_EVENTS_MAX) && plant->slices > 0 &&
              read_numbers(file, plant->x, plant->states);
  for (int i = 0; good && i < plant->states; i++) {
    good = read_numbers(file, plant->dynamics[i], plant->states + plant->inputs);
  }
  for (int i = 0; good && i < plant->inputs; i++) {
    good = read_channel(file, &plant->outputs[i], PLANT_OUTPUTS_MAX) &&
           read_drive(file, &plant->drive[i], plant->states);
  }
  for (int i = 0; good && i < plant->sensors; i++) {
    plant->wire[i] = (Wire){.source = i, .factor = 1};
    good = read_channel(file, &plant->sensor[i], 6) &&
           read_numbers(file, plant->output_map[i], plant->states);
  }
  for (int i = 0; good && i < plant->events; i++) {
    good = read_event(file, &plant->event[i], plant);
  }
  return good;
}

static void begin_fault(Plant *plant, int kind, int sensor, int other) {
  Wire *wire = &plant->wire[sensor];
  bool is_encoder = plant->sensor[sensor].is_encoder;
  double reading = plant_counts(plant, sensor);
  if (kind == FAULT_SWAP) {
    int first = wire->source;
    wire->source = plant->wire[other].source;
    plant->wire[other].source = first;
  } else if (kind == FAULT_REVERSE) {
    /* An encoder counts back from where it is; a potentiometer's ends change places. */
    wire->shift = (is_encoder ? 2 * reading : 1023) - wire->shift;
    wire->factor = -wire->factor;
  } else {
    wire->shift = is_encoder || kind == FAULT_FREEZE ? reading : 0;
    wire->factor = 0;
  }
}

static void add_to_state(Plant *plant, double factor, const double *change) {
  for (int i = 0; i < plant->states; i++) {
    plant->x[i] += factor * change[i];
  }
}

void plant_begin_step(Plant *plant, long step) {
  for (const Event *event = plant->event; event < plant->event + plant->events; event++) {
    if (event->step != step) {
      continue;
    }
    if (event->type == EVENT_PUSH) {
      add_to_state(plant, 1, event->values);
    } else if (event->type == EVENT_LOAD) {
      memcpy(plant->load, event->values, sizeof plant->load);
    } else {
      begin_fault(plant, (int)event->values[0], (int)event->values[1], (int)event->values[2]);
    }
  }
}

static double dot(const double *a, const double *b, int length) {
  double sum = 0;
  for (int i = 0; i < length; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

/* Takes the force, up to friction's limit, that leaves the least speed after this slice. */
static void brake(Plant *plant, Drive *drive) {
  double to_stop = -(dot(drive->speed, plant->x, plant->states) + drive->speed_at_rest) /
                   dot(drive->speed, drive->effect, plant->states);
  if (drive->stiction > 0 && isfinite(to_stop)) {
    drive->sliding = fabs(to_stop) > (drive->sliding ? drive->friction : drive->stiction);
    add_to_state(plant, drive->sliding ? copysign(drive->friction, to_stop) : to_stop,
                 drive->effect);
  }
}

void plant_move(Plant *plant, const double *duties) {
  double z[PLANT_SIZE_MAX];
  memcpy(z, plant->x, sizeof z);
  for (int i = 0; i < plant->inputs; i++) {
    const Channel *output = &plant->outputs[i];
    double effort = output->gain * duties[output->channel];
    double beyond = fmax(0, fabs(effort) - plant->drive[i].dead_zone);
    z[plant->states + i] = copysign(beyond, effort) + output->offset + plant->load[i];
  }
  for (int i = 0; i < plant->states; i++) {
    plant->x[i] = dot(plant->dynamics[i], z, plant->states + plant->inputs);
  }
  for (int i = 0; i < plant->inputs; i++) {
    brake(plant, &plant->drive[i]);
  }
}

double plant_counts(const Plant *plant, int sensor) {
  const Wire *wire = &plant->wire[sensor];
  const Channel *input = &plant->sensor[wire->source];
  double value = dot(plant->output_map[wire->source], plant->x, plant->states);
  return wire->factor * (value - input->offset) / input->gain + wire->shift;
}
