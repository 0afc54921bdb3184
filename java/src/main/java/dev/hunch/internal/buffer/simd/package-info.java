/**
 * Compares and stores buffered pages, and intersects signatures, with vectors where that is faster.
 *
 * <p>The Vector API is an incubator module, which most JVMs are started without. So each operation
 * also has a scalar implementation, and the vector classes are loaded only by name. Scalar code
 * runs if the module is missing, C2 is off, vectors have fewer than 256 bits, or {@code hunch.simd}
 * is off.
 *
 * <pre>
 * the choice, and its reason   Simd
 * pages                        PageOps: ScalarPageOps, VectorPageOps
 * signatures                   SignatureOps: ScalarSignatureOps, VectorSignatureOps
 * </pre>
 */
package dev.hunch.internal.buffer.simd;
