package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Trace;
import org.jspecify.annotations.Nullable;

/**
 * What a call in a copy does for one class of receiver. If there is neither a copy nor a barrier,
 * the original call is made.
 *
 * @param receiver null for any receiver
 * @param copy the trace whose copy is called
 */
public record Case(@Nullable Class<?> receiver, @Nullable Trace copy, @Nullable String barrier) {}
