package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.util.List;

/** Values of given types in consecutive locals, so that code can use each more than once. */
public record Operands(List<ClassDesc> types, int firstSlot) {
  public static Operands parametersOf(MethodCode method) {
    return new Operands(method.staticType().parameterList(), 0);
  }

  public Operands movedTo(int slot) {
    return new Operands(types, slot);
  }

  public int slot(int index) {
    int slot = firstSlot;
    for (ClassDesc type : types.subList(0, index)) {
      slot += TypeKind.from(type).slotSize();
    }
    return slot;
  }

  public int endSlot() {
    return slot(types.size());
  }

  public void store(CodeBuilder code, int index) {
    code.storeLocal(TypeKind.from(types.get(index)), slot(index));
  }

  public void load(CodeBuilder code, int index) {
    code.loadLocal(TypeKind.from(types.get(index)), slot(index));
  }

  /** Pops all the values from the stack into their locals. */
  public void storeAll(CodeBuilder code) {
    for (int index = types.size() - 1; index >= 0; index--) {
      store(code, index);
    }
  }

  public void loadAll(CodeBuilder code) {
    for (int index = 0; index < types.size(); index++) {
      load(code, index);
    }
  }
}
