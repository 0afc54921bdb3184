package dev.hunch.bench.input;

/**
 * What a matrix file holds.
 *
 * @param realPart the matrix, without its imaginary parts if it has any
 * @param complex whether the file has imaginary parts
 */
public record MatrixFile(SparseMatrix realPart, boolean complex) implements InputFile {}
