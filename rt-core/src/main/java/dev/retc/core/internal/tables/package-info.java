/**
 * What is precomputed for each phase: the schedule tree, its factors, and the prediction and
 * constraints over the horizon.
 *
 * <p>Built once, off the hot path, and free to allocate. Immutable afterwards, so controllers share
 * it.
 */
package dev.retc.core.internal.tables;
