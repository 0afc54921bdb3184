/*
 * The native methods of dev.hunch.internal.atomic.hardware.JniCalls.
 *
 * JNI has no way to keep an arena open during a call. So this makes the two calls on the arena's
 * scope that a downcall makes. They are internal to the JDK, and so are looked for at run time.
 */
#include <jni.h>
#include <stddef.h>

#include "hunch_rtm.h"

/* Written by link, which the JVM orders before any commit by initialising the class. */
static jmethodID acquire, release;

JNIEXPORT jboolean JNICALL Java_dev_hunch_internal_atomic_hardware_JniCalls_link(JNIEnv *env, jclass self) {
  (void)self;
  jclass scope = (*env)->FindClass(env, "jdk/internal/foreign/MemorySessionImpl");
  acquire = scope == NULL ? NULL : (*env)->GetMethodID(env, scope, "acquire0", "()V");
  release = acquire == NULL ? NULL : (*env)->GetMethodID(env, scope, "release0", "()V");
  (*env)->ExceptionClear(env);
  return release != NULL;
}

/* Sets a pending exception aside during each call, since JNI allows no call while there is one. */
static void release_all(JNIEnv *env, const jobject *scopes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    jthrowable pending = (*env)->ExceptionOccurred(env);
    (*env)->ExceptionClear(env);
    (*env)->CallVoidMethod(env, scopes[i], release);
    if (pending != NULL) {
      (*env)->Throw(env, pending);
    }
  }
}

/* The scopes end at the first null. If one is closed, its exception is left pending. */
JNIEXPORT jint JNICALL Java_dev_hunch_internal_atomic_hardware_JniCalls_commitHolding(
    JNIEnv *env, jclass self, jlong context, jlong snapshot, jint reads, jint writes, jobject scope0,
    jobject scope1, jobject scope2, jobject scope3) {
  (void)self;
  const jobject scopes[] = {scope0, scope1, scope2, scope3, NULL};
  size_t held = 0;
  for (; scopes[held] != NULL; held++) {
    (*env)->CallVoidMethod(env, scopes[held], acquire);
    if ((*env)->ExceptionCheck(env)) {
      release_all(env, scopes, held);
      return HUNCH_RTM_UNSUPPORTED;
    }
  }
  jint outcome = hunch_rtm_commit((struct hunch_rtm_context *)(intptr_t)context, (uint64_t)snapshot,
                                  reads, writes, NULL, NULL, NULL, NULL);
  release_all(env, scopes, held);
  return outcome;
}
