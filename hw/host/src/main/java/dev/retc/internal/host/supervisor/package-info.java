/**
 * Starts the loop's JVM and does for it all that allocates or may block. Runs in the command's JVM.
 */
package dev.retc.internal.host.supervisor;
