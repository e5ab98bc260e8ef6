/**
 * A design as data: its checked definition, its sets and steady states, and its file.
 *
 * <p>Reading and building may allocate and throw. The hot path only queries what they made.
 */
package dev.retc.core.internal.model;
