/**
 * {@code bench/run stamp} runs the applications of STAMP (Cao Minh, Chung, Kozyrakis and Olukotun).
 * They are written from the descriptions in chapter 3 of Cao Minh's thesis, and the configurations
 * are those of its Table 3.4.
 *
 * <p>Each application has a package, whose comment describes its blocks, its check and how it
 * differs from STAMP. There a class named {@code Plain...} is the sequential version, on Java
 * arrays, and {@code Tx...} is the transactional one. All transactional data is off-heap, where
 * hardware transactions can reach it.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp;

import org.jspecify.annotations.NullMarked;
