/**
 * The tricks that rely on how HotSpot compiles. Check each of them on a new JDK.
 *
 * <p>{@code ClassCopies} and {@code PerSegmentClass} give shared code a profile for each use.
 * {@code C1Bypass} keeps large copies from sticking in C1. {@code WideFrame} checks the stack
 * cheaply.
 */
package dev.hunch.internal.jit;
