package dev.retc.internal.identify;

import dev.retc.internal.io.Numbers;

/** A figure, and half the width of its 95 % confidence interval. */
public record Uncertain(double value, double error) {
  @Override
  public String toString() {
    return Numbers.brief(value, 4) + " +- " + Numbers.brief(error, 2);
  }
}
