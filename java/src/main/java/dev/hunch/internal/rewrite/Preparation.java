package dev.hunch.internal.rewrite;

import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.rewrite.analyse.NeededClasses;
import dev.hunch.internal.rewrite.analyse.Roots;
import dev.hunch.internal.rewrite.analyse.Sites;
import org.jspecify.annotations.Nullable;

/**
 * What the specialiser made of a body.
 *
 * @param obstacle why the body must not run ahead, or null
 * @param notSpecialised why {@code kernels} are the ordinary ones, or null
 */
public record Preparation(
    Kernels kernels,
    Roots roots,
    Sites sites,
    NeededClasses neededClasses,
    @Nullable String obstacle,
    @Nullable String notSpecialised) {}
