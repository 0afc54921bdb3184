package dev.hunch.internal.rewrite.plan;

import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.rewrite.analyse.LayoutHandle;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ArrayStoreInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that loads or stores one cell.
 *
 * @param address the types of the operands that identify the cell; a store's value follows them
 * @param type the type of the cell
 */
public record CellAccess(
    Step step, Place place, Form form, List<ClassDesc> address, ClassDesc type) {
  private static final String SEGMENT = "java/lang/foreign/MemorySegment";

  public enum Form {
    ELEMENT,
    FIELD,
    /** A segment, a layout and an offset. */
    AT_OFFSET,
    /** A segment, a layout and an index. */
    AT_INDEX,
    /** The handle of a layout, a segment, an offset and any indices. */
    BY_HANDLE,
    /** A Hunch array and an index. */
    HUNCH_ARRAY
  }

  /** Describes a step; null unless it loads or stores exactly one cell. */
  static @Nullable CellAccess of(Step step, Producers producers) {
    Place place = step.place;
    if (place == null || step.reads.isEmpty() == step.writes.isEmpty()) {
      return null;
    }
    CodeElement instruction = place.instruction();
    if (instruction instanceof FieldInstruction field) {
      boolean isStatic = field.opcode() == Opcode.GETSTATIC || field.opcode() == Opcode.PUTSTATIC;
      List<ClassDesc> owner = isStatic ? List.of() : List.of(field.owner().asSymbol());
      return new CellAccess(step, place, Form.FIELD, owner, field.typeSymbol());
    }
    if (instruction instanceof InvokeInstruction call && step.field != null) {
      ClassDesc type = ClassDesc.ofDescriptor(step.field.getType().descriptorString());
      return new CellAccess(step, place, Form.FIELD, List.of(call.owner().asSymbol()), type);
    }
    if (instruction instanceof InvokeInstruction call) {
      return ofCall(step, place, call);
    }
    TypeKind kind;
    if (instruction instanceof ArrayLoadInstruction load) {
      kind = load.typeKind();
    } else if (instruction instanceof ArrayStoreInstruction store) {
      kind = store.typeKind();
    } else {
      return null;
    }
    boolean stores = !step.writes.isEmpty();
    ClassDesc array = kind.upperBound().arrayType();
    // One instruction serves bytes and booleans, and one all arrays of references.
    if (kind == TypeKind.BYTE || (kind == TypeKind.REFERENCE && !stores)) {
      ClassDesc verified = producers.typeBefore(place.position(), stores ? 2 : 1);
      array = verified != null && verified.isArray() ? verified : array;
    }
    return new CellAccess(step, place, Form.ELEMENT, List.of(array, CD_int), array.componentType());
  }

  private static @Nullable CellAccess ofCall(Step step, Place place, InvokeInstruction call) {
    String name = call.name().stringValue();
    MethodTypeDesc method = call.typeSymbol();
    boolean stores = name.startsWith("set");
    List<ClassDesc> address = new ArrayList<>(method.parameterList());
    address.addFirst(call.owner().asSymbol());
    ClassDesc type = stores ? address.removeLast() : method.returnType();
    Form form;
    if (step.handle != null) {
      form = fits(step.handle, address, type, stores, method) ? Form.BY_HANDLE : null;
    } else if (call.owner().name().equalsString(SEGMENT)) {
      form =
          !stores && !name.startsWith("get")
              ? null
              : name.endsWith("AtIndex") ? Form.AT_INDEX : Form.AT_OFFSET;
    } else {
      form = call.owner().asInternalName().startsWith("dev/hunch/") ? Form.HUNCH_ARRAY : null;
    }
    // A segment reads any non-zero byte as true, so a boolean does not give the cell's bits.
    return form == null || !type.isPrimitive() || TypeKind.from(type) == TypeKind.BOOLEAN
        ? null
        : new CellAccess(step, place, form, address, type);
  }

  /** Whether a call of a handle converts nothing but an {@code int} index. */
  private static boolean fits(
      LayoutHandle handle,
      List<ClassDesc> address,
      ClassDesc type,
      boolean stores,
      MethodTypeDesc call) {
    for (ClassDesc index : address.subList(2, address.size())) {
      if (!index.equals(CD_int) && !index.equals(CD_long)) {
        return false;
      }
    }
    return address.get(1).equals(ClassDesc.ofInternalName(SEGMENT))
        && type.descriptorString().equals(handle.handle().varType().descriptorString())
        && (!stores || TypeKind.from(call.returnType()) == TypeKind.VOID)
        && handle.hasNativeOrder();
  }

  /** The field; null if the cell is not a field. */
  public @Nullable Field field() {
    return place.instruction() instanceof FieldInstruction access
        ? place.method().anyFieldOf(access)
        : step.field;
  }

  public boolean stores() {
    return !step.writes.isEmpty();
  }

  public boolean isInSegment() {
    return form != Form.ELEMENT && form != Form.FIELD;
  }

  public TypeKind kind() {
    return TypeKind.from(type);
  }

  /** The width of a primitive cell, in bytes. */
  public int width() {
    return Segments.widthOf(kind());
  }

  int addressSlots() {
    int slots = 0;
    for (ClassDesc operand : address) {
      slots += TypeKind.from(operand).slotSize();
    }
    return slots;
  }
}
