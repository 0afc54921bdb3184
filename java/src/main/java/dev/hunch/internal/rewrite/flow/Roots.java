package dev.hunch.internal.rewrite.flow;

import dev.hunch.TxHeap;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the arrays that a body is likely to use, from its captured values and the fields that its
 * code reads. Their views are made in advance, so specialised code never takes its slow path and
 * the JIT leaves that path out. An array that is missed only makes the code slower.
 */
public final class Roots {
  public static final Roots NONE = new Roots(List.of(), List.of());

  private static final int MAX_DEPTH = 4;
  private static final int MAX_ARRAYS = 128;
  private static final int MAX_HUNCH_ARRAYS = 30;
  private static final int MAX_ELEMENTS = 16;

  /**
   * An array that the body can reach.
   *
   * @param name the variable or field that holds it
   */
  public record Root(Object array, String name) {}

  private record Capture(MethodHandle getter, String name) {}

  private final List<Capture> captures;

  /** The fields that the code reads and that may lead to an array. */
  private final List<Field> fields;

  private Roots(List<Capture> captures, List<Field> fields) {
    this.captures = captures;
    this.fields = fields;
  }

  public static Roots of(BodyCode body, CallGraph graph) {
    Set<Field> fields = new LinkedHashSet<>();
    for (MethodCode method : graph.methods()) {
      for (FieldInstruction access : method.all(FieldInstruction.class)) {
        if (access.opcode() == Opcode.GETFIELD || access.opcode() == Opcode.GETSTATIC) {
          method.fieldOf(access).filter(field -> isUseful(field, body)).ifPresent(fields::add);
        }
      }
    }
    try {
      List<Capture> captures = new ArrayList<>();
      List<MethodHandle> getters = body.captureGetters();
      for (int i = 0; i < getters.size(); i++) {
        MethodHandle getter = getters.get(i);
        if (mayLeadToArray(getter.type().returnType())) {
          captures.add(
              new Capture(getter.asType(getter.type().generic()), body.method().parameterName(i)));
        }
      }
      return new Roots(captures, List.copyOf(fields));
    } catch (Declined closedModule) {
      return NONE;
    }
  }

  /**
   * The Hunch arrays that the body reaches. The order is the same for every call, because access
   * profiles are kept by position in this list.
   */
  public List<Root> hunchArraysOf(Object body) {
    List<Root> roots = arraysOf(body);
    roots.removeIf(
        root ->
            !HunchArrays.isHolder(root.array().getClass())
                || !HunchArrays.of(root.array()).isAlive());
    return roots.subList(0, Math.min(roots.size(), MAX_HUNCH_ARRAYS));
  }

  /** The data behind each of {@link #hunchArraysOf}. */
  public List<ArrayData> dataOf(Object body) {
    List<ArrayData> arrays = new ArrayList<>();
    hunchArraysOf(body).forEach(root -> arrays.add(HunchArrays.of(root.array())));
    return arrays;
  }

  /** The plain arrays of primitives that the body reaches in the same way. */
  public List<Object> javaArraysOf(Object body) {
    return arraysOf(body).stream().map(Root::array).filter(a -> a.getClass().isArray()).toList();
  }

  private List<Root> arraysOf(Object body) {
    List<Root> roots = new ArrayList<>();
    try {
      for (Capture capture : captures) {
        collect((Object) capture.getter().invokeExact(body), capture.name(), MAX_DEPTH, roots);
      }
      for (Field field : fields) {
        if (Modifier.isStatic(field.getModifiers())) {
          collect(field.get(null), field.getName(), MAX_DEPTH, roots);
        }
      }
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
    return roots;
  }

  private void collect(@Nullable Object value, String name, int depth, List<Root> roots)
      throws IllegalAccessException {
    if (value == null || depth < 0 || roots.size() == MAX_ARRAYS) {
      return;
    }
    if (value instanceof TxHeap heap) {
      collect(heap.memory(), name, depth, roots);
    } else if (value instanceof Object[] elements) {
      for (int i = 0; elements.length <= MAX_ELEMENTS && i < elements.length; i++) {
        collect(elements[i], name + "[" + i + "]", depth - 2, roots);
      }
    } else if (value.getClass().isArray() || HunchArrays.isHolder(value.getClass())) {
      for (Root root : roots) {
        if (root.array().equals(value)) {
          return;
        }
      }
      roots.add(new Root(value, name));
    } else {
      for (Field field : fields) {
        if (!Modifier.isStatic(field.getModifiers())
            && field.getDeclaringClass().isInstance(value)) {
          collect(field.get(value), field.getName(), depth - 1, roots);
        }
      }
    }
  }

  private static boolean isUseful(Field field, BodyCode body) {
    // Reading a static field of another class could initialise it before the plain loop would.
    boolean safe =
        !Modifier.isStatic(field.getModifiers())
            || field.getDeclaringClass().equals(body.method().owner());
    return safe && mayLeadToArray(field.getType()) && field.trySetAccessible();
  }

  private static boolean mayLeadToArray(Class<?> type) {
    return type.isArray()
        || type == TxHeap.class
        || HunchArrays.isHolder(type)
        || ClassFiles.isUserClass(type);
  }
}
