package dev.hunch.internal.rewrite.read;

import java.lang.classfile.Attributes;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.TypeKind;
import java.lang.classfile.attribute.CodeAttribute;
import java.lang.classfile.attribute.SourceFileAttribute;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.LocalVariable;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The bytecode of one method of a user's class. Each {@link ClassFiles} has one instance for each
 * method, so instances are compared by identity.
 */
public final class MethodCode {
  private final Class<?> owner;
  private final MethodModel model;
  private final CodeAttribute code;
  private final List<CodeElement> elements;
  private final Map<Label, Integer> positions = new HashMap<>();

  MethodCode(Class<?> owner, MethodModel model, CodeAttribute code) {
    this.owner = owner;
    this.model = model;
    this.code = code;
    this.elements = code.elementList();
    for (int i = 0; i < elements.size(); i++) {
      if (elements.get(i) instanceof LabelTarget target) {
        positions.put(target.label(), i);
      }
    }
  }

  public Class<?> owner() {
    return owner;
  }

  public String name() {
    return model.methodName().stringValue();
  }

  public boolean has(AccessFlag flag) {
    return model.flags().has(flag);
  }

  /** The type of the method as a static one: its receiver, if any, is the first parameter. */
  public MethodTypeDesc staticType() {
    MethodTypeDesc type = model.methodTypeSymbol();
    return has(AccessFlag.STATIC)
        ? type
        : type.insertParameterTypes(0, ClassDesc.ofDescriptor(owner.descriptorString()));
  }

  /** The name of a parameter of {@link #staticType}, or its number if the class file has none. */
  public String parameterName(int index) {
    int slot = slotOfParameter(index);
    for (LocalVariable variable : all(LocalVariable.class)) {
      if (variable.slot() == slot) {
        return variable.name().stringValue();
      }
    }
    return "captured value " + (index + 1);
  }

  /** The index of the parameter that a slot holds on entry, or -1. */
  public int parameterIn(int slot) {
    int index = staticType().parameterCount() - 1;
    while (index >= 0 && slotOfParameter(index) != slot) {
      index--;
    }
    return index;
  }

  private int slotOfParameter(int index) {
    int slot = 0;
    for (ClassDesc type : staticType().parameterList().subList(0, index)) {
      slot += TypeKind.from(type).slotSize();
    }
    return slot;
  }

  /** The field that one of its instructions names, if a user's class declares it. */
  public Optional<Field> fieldOf(FieldInstruction access) {
    return Optional.ofNullable(anyFieldOf(access))
        .filter(field -> ClassFiles.isUserClass(field.getDeclaringClass()));
  }

  /** The field that one of its instructions names, whichever class declares it. */
  public @Nullable Field anyFieldOf(FieldInstruction access) {
    Class<?> type = ClassFiles.load(owner, access.owner().asSymbol()).orElse(null);
    return type == null
        ? null
        : ClassFiles.fieldOf(type, access.name().stringValue(), access.typeSymbol());
  }

  /** Whether a return, or a branch other than a loop's exit, can skip a position. */
  public boolean isUnderCondition(int position) {
    for (int at = 0; at < position; at++) {
      if (elements.get(at) instanceof ReturnInstruction) {
        return true;
      }
      for (int target : jumpsFrom(at)) {
        if (target > position && loopStart(target - 1) >= at) {
          return true;
        }
      }
    }
    return false;
  }

  public CodeAttribute code() {
    return code;
  }

  /** Instructions, labels and line numbers. A <i>position</i> is an index in this list. */
  public List<CodeElement> elements() {
    return elements;
  }

  public <T> List<T> all(Class<T> type) {
    List<T> found = new ArrayList<>();
    for (CodeElement element : elements) {
      if (type.isInstance(element)) {
        found.add(type.cast(element));
      }
    }
    return found;
  }

  public int positionOf(Label label) {
    return Objects.requireNonNull(positions.get(label));
  }

  /** The jump targets of the element at a position, without fall-through and handlers. */
  public List<Integer> jumpsFrom(int position) {
    List<Integer> targets = new ArrayList<>();
    CodeElement element = elements.get(position);
    List<SwitchCase> cases = List.of();
    if (element instanceof BranchInstruction branch) {
      targets.add(positionOf(branch.target()));
    } else if (element instanceof TableSwitchInstruction table) {
      targets.add(positionOf(table.defaultTarget()));
      cases = table.cases();
    } else if (element instanceof LookupSwitchInstruction lookup) {
      targets.add(positionOf(lookup.defaultTarget()));
      cases = lookup.cases();
    }
    for (SwitchCase each : cases) {
      targets.add(positionOf(each.target()));
    }
    return targets;
  }

  /** The earliest target of a backward jump at a position; the position itself if there is none. */
  public int loopStart(int position) {
    int earliest = position;
    for (int target : jumpsFrom(position)) {
      earliest = Math.min(earliest, target);
    }
    return earliest;
  }

  public boolean hasLoop() {
    for (int position = 0; position < elements.size(); position++) {
      if (loopStart(position) < position) {
        return true;
      }
    }
    return false;
  }

  public Optional<String> sourceFile() {
    Optional<SourceFileAttribute> file =
        model.parent().orElseThrow().findAttribute(Attributes.sourceFile());
    return Optional.ofNullable(file.isPresent() ? file.get().sourceFile().stringValue() : null);
  }

  public OptionalInt lineAt(int position) {
    for (int i = position; i >= 0; i--) {
      if (elements.get(i) instanceof LineNumber line) {
        return OptionalInt.of(line.line());
      }
    }
    return OptionalInt.empty();
  }

  /** A position as {@code File.java:line}, or as near to that as the class file allows. */
  public String place(int position) {
    OptionalInt line = lineAt(position);
    return line.isPresent()
        ? sourceFile().orElse(owner.getName()) + ":" + line.getAsInt()
        : owner.getName() + "." + name();
  }
}
