/** The example that needs Apache Spark, built only under the profile {@code spark}. */
@NullMarked
package dev.hunch.examples.spark;

import org.jspecify.annotations.NullMarked;
