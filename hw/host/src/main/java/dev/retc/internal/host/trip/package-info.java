/** What ends a run whose sensors cannot be believed, and says why. It runs in the loop's JVM. */
package dev.retc.internal.host.trip;
