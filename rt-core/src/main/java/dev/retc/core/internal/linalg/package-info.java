/**
 * Dense kernels, laid out for the JIT. They know nothing of control.
 *
 * <p>Hot path, except for constructors and the methods that return a new {@code Matrix}.
 */
package dev.retc.core.internal.linalg;
