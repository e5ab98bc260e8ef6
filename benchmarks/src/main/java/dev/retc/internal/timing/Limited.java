package dev.retc.internal.timing;

/**
 * What a work limit did at one horizon.
 *
 * @param cutShort how many of the timed states met the limit
 * @param costRatio the simulated cost with the limit over that without; NaN if there is none
 */
public record Limited(
    HorizonTiming timing, long workLimit, long cutShort, int states, double costRatio) {}
