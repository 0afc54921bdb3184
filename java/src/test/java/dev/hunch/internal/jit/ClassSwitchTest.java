package dev.hunch.internal.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.api.Test;

class ClassSwitchTest {
  private static MethodHandle returning(int value) {
    return MethodHandles.dropArguments(MethodHandles.constant(int.class, value), 0, Object.class);
  }

  private static Object arrayOfDepth(int depth) {
    return Array.newInstance(int.class, new int[depth]);
  }

  @Test
  void theNewestClassesHaveTheirOwnTargets() throws Throwable {
    ClassSwitch calls = new ClassSwitch(returning(0));
    MethodHandle invoker = calls.invoker();
    for (int depth = 1; depth <= 20; depth++) {
      calls.put(arrayOfDepth(depth).getClass(), returning(depth));
    }
    for (int depth = 1; depth <= 21; depth++) {
      assertThat((int) invoker.invokeExact(arrayOfDepth(depth)))
          .isEqualTo(depth > 4 && depth <= 20 ? depth : 0);
    }
  }

  @Test
  void aClassThatCanBeUnloadedBeforeHunchIsNotKept() throws Exception {
    try (var child = new URLClassLoader(new URL[0], ClassSwitch.class.getClassLoader())) {
      Object ofChild =
          Proxy.newProxyInstance(child, new Class<?>[] {Runnable.class}, (_, _, _) -> null);
      assertThat(ClassSwitch.mayKeep(ofChild.getClass())).isFalse();
    }
    assertThat(ClassSwitch.mayKeep(getClass())).isTrue();
  }
}
