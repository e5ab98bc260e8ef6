/**
 * What passes between the loop and its supervisor: options, shared memory and the last message.
 *
 * <p>Both JVMs use it. Nothing that the loop calls while armed allocates or waits.
 */
package dev.retc.internal.host.exchange;
