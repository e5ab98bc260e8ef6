/**
 * The closed loop around the search: observer, target, fallback plan and recovery.
 *
 * <p>Hot path: no allocation, lock, exception or unbounded loop outside constructors.
 */
package dev.retc.core.internal.loop;
