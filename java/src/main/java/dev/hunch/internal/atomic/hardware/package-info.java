/**
 * The way to the native RTM module. {@link dev.hunch.internal.atomic.hardware.Hardware} decides
 * whether it can be used, and {@code NativeModule} loads it. Each {@code GroupBuffer} commits a
 * {@code NativeLog}; {@code Downcalls} also begins and ends a transaction around Java code, and
 * {@code RetryPolicy} says when to try.
 *
 * <p>The subpackage is generated from {@code hunch_rtm.h}. Its classes call restricted methods as
 * they initialise, so nothing may touch them before native access is known to be enabled.
 */
package dev.hunch.internal.atomic.hardware;
