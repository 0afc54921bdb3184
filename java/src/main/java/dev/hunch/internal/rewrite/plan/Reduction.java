package dev.hunch.internal.rewrite.plan;

import java.lang.classfile.TypeKind;
import java.util.List;

/**
 * An update such as {@code a[k] += v}, whose loaded value has no other use. A copy logs the operand
 * in place of the load and the store, and the commit does the arithmetic, in order.
 *
 * @param widenings the positions of the conversions between the load and the operator
 * @param operator the position of the operator; only conversions lie between it and the store
 * @param operand the type of both operands of the operator
 */
public record Reduction(
    CellAccess load,
    List<Integer> widenings,
    int operator,
    TypeKind operand,
    boolean cellIsLeft,
    CellAccess store) {}
