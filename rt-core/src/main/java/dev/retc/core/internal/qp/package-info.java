/**
 * One schedule's quadratic program, solved by a dual active-set method.
 *
 * <p>Hot path: no allocation, lock, exception or unbounded loop outside constructors.
 */
package dev.retc.core.internal.qp;
