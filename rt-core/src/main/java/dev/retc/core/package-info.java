/**
 * The controller's API. Load a {@link dev.retc.core.CompiledController}, make a {@link
 * dev.retc.core.Controller} from it, and call {@code step} once in each period.
 */
package dev.retc.core;
