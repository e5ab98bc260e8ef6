#include "plant.h"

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
    good = read_channel(file, &plant->outputs[i], PLANT_OUTPUTS_MAX);
  }
  for (int i = 0; good && i < plant->sensors; i++) {
    good = read_channel(file, &plant->sensor[i], 6) &&
           read_numbers(file, plant->output_map[i], plant->states);
  }
  for (int i = 0; good && i < plant->events; i++) {
    Event *event = &plant->event[i];
    good = fscanf(file, "%ld %d", &event->step, &event->is_load) == 2 &&
           read_numbers(file, event->values, event->is_load ? plant->inputs : plant->states);
  }
  return good;
}

void plant_begin_step(Plant *plant, long step) {
  for (const Event *event = plant->event; event < plant->event + plant->events; event++) {
    if (event->step == step && event->is_load) {
      memcpy(plant->load, event->values, sizeof plant->load);
    }
    for (int i = 0; event->step == step && !event->is_load && i < plant->states; i++) {
      plant->x[i] += event->values[i];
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

void plant_move(Plant *plant, const double *duties) {
  double z[PLANT_SIZE_MAX];
  memcpy(z, plant->x, sizeof z);
  for (int i = 0; i < plant->inputs; i++) {
    const Channel *output = &plant->outputs[i];
    z[plant->states + i] = output->gain * duties[output->channel] + output->offset + plant->load[i];
  }
  for (int i = 0; i < plant->states; i++) {
    plant->x[i] = dot(plant->dynamics[i], z, plant->states + plant->inputs);
  }
}

double plant_counts(const Plant *plant, int sensor) {
  const Channel *input = &plant->sensor[sensor];
  return (dot(plant->output_map[sensor], plant->x, plant->states) - input->offset) / input->gain;
}
