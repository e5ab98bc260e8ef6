/**
 * The real-time loop, which runs in a JVM of its own with no garbage collector.
 *
 * <p>Once the board is armed, nothing here allocates, locks or throws.
 */
package dev.retc.internal.host.loop;
