package dev.retc.core.internal.search;

import dev.retc.core.internal.tables.Subtree;

/** Where the first steps of a schedule have led. A walk keeps one for each length. */
final class Prefix {
  /** What may follow. */
  Subtree node;

  /** Where the node's columns and its noise terms are stored. */
  int offset;

  int place;

  /** The number of held rows, and of updates. */
  int depth;

  int updates;

  /** The bucket's level, and the highest that it could have after one more transmission. */
  long level;

  long spare;

  /** How many holds in a row the keep-alive still allows. */
  int holdsLeft;

  /** Bit i is set if the step i before the last holds. */
  long holds;

  Prefix(Subtree node) {
    this.node = node;
  }
}
