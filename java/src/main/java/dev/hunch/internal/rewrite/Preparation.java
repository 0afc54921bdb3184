package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.rewrite.flow.ArrayPlaces;
import dev.hunch.internal.rewrite.flow.Roots;
import org.jspecify.annotations.Nullable;

/**
 * The result of specialising a body with a {@code Tx}.
 *
 * @param copies null if the body could not be copied
 * @param notSpecialised why it could not be copied, or null
 */
public record Preparation(
    @Nullable Kernels copies, Roots roots, ArrayPlaces sites, @Nullable String notSpecialised) {}
