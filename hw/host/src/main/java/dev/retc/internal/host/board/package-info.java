/**
 * A problem's wiring, and the boards to try it on.
 *
 * <p>Both JVMs use it. {@code Scaling} and {@code VirtualBoard} allocate nothing once built.
 */
package dev.retc.internal.host.board;
