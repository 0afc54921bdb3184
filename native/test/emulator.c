/*
 * A SIGILL handler for XBEGIN, XEND, XABORT and XTEST.
 *
 * To roll back any code, a JVM's included, it rehearses. At XBEGIN the process forks, and the copy
 * runs the transaction on its own memory. If the copy aborts, the original goes straight to the
 * fallback address, with registers and memory untouched. If it commits, the original runs the same
 * code for real. As on hardware, a system call, a fault or a long wait is an abort with status 0.
 */
#define _GNU_SOURCE
#include "emulator.h"

#include <errno.h>
#include <immintrin.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include "hunch_rtm.h"

enum { XBEGIN_BYTES = 6, OTHER_BYTES = 3, LONGEST_REHEARSAL_SECONDS = 5 };
enum { ZERO_FLAG = 0x40, ARITHMETIC_FLAGS = 0x8D5 };

#define COMMITTED _XBEGIN_STARTED

/* Set by the test's thread, and used by any; sequentially consistent. */
static _Atomic uint64_t offered = UINT64_C(1) << 11;
static _Atomic uint32_t scripted_status;
static _Atomic int32_t scripted_transactions;
static _Atomic bool has_committed;

/* Written once, before the handler can run. */
static struct sigaction previous;

/* Only in a rehearsal, which has one thread: where it leaves its status for the original. */
static volatile uint32_t *verdict;

/* The other models may allocate on first use, which a signal handler must not. */
static _Thread_local int depth __attribute__((tls_model("initial-exec")));

static _Noreturn void die(const char *why) {
  ssize_t written = write(STDERR_FILENO, why, strlen(why));
  (void)written;
  abort();
}

static void end_rehearsal(uint32_t status) {
  *verdict = status;
  syscall(SYS_exit_group, 0);
}

static void on_interruption(int signal) {
  (void)signal;
  end_rehearsal(0);
}

static bool forbid_system_calls(void) {
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 2, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_rt_sigreturn, 1, 0),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };
  struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
  return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
         prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &filter) == 0;
}

static void start_rehearsal(void) {
  static const int interruptions[] = {SIGSYS, SIGSEGV, SIGBUS, SIGFPE, SIGTRAP, SIGALRM};
  for (size_t i = 0; i < sizeof interruptions / sizeof *interruptions; i++) {
    sigaction(interruptions[i], &(struct sigaction){.sa_handler = on_interruption}, NULL);
  }
  alarm(LONGEST_REHEARSAL_SECONDS);
  if (!forbid_system_calls()) {
    end_rehearsal(0);
  }
}

/* The status of the transaction that starts here. The copy returns too, as if it will commit. */
static uint32_t rehearse(void) {
  uint32_t *shared =
      mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  /* The C library's fork takes locks, which this thread may hold. */
  long copy = shared == MAP_FAILED ? -1 : syscall(SYS_fork);
  if (copy < 0) {
    die("RTM emulator: cannot fork\n");
  }
  if (copy == 0) {
    verdict = shared;
    start_rehearsal();
    return COMMITTED;
  }
  while (waitpid((pid_t)copy, NULL, 0) < 0 && errno == EINTR) {
  }
  uint32_t status = *shared;
  munmap(shared, sizeof *shared);
  return status;
}

static uint32_t next_status(void) {
  if (scripted_transactions > 0) {
    scripted_transactions--;
    return scripted_status;
  }
  return rehearse();
}

static void xbegin(greg_t *registers, const uint8_t *code) {
  registers[REG_RIP] += XBEGIN_BYTES;
  uint32_t status = depth > 0 ? COMMITTED : next_status();
  if (status == COMMITTED) {
    depth++;
    return;
  }
  int32_t fallback;
  memcpy(&fallback, code + 2, sizeof fallback);
  registers[REG_RIP] += fallback;
  registers[REG_RAX] = status;
}

static void xend(void) {
  if (depth == 0) {
    die("RTM emulator: XEND outside a transaction\n");
  }
  if (--depth == 0 && verdict != NULL) {
    end_rehearsal(COMMITTED);
  }
  has_committed = true;
}

static void xabort(uint32_t code) {
  if (verdict != NULL) {
    end_rehearsal(code << 24 | _XABORT_EXPLICIT | (depth > 1 ? _XABORT_NESTED : 0));
  }
  if (depth > 0) {
    die("RTM emulator: another thread has changed what a rehearsed transaction reads\n");
  }
}

static bool emulate(greg_t *registers) {
  const uint8_t *code = (const uint8_t *)registers[REG_RIP];
  if (code[0] == 0xC7 && code[1] == 0xF8) {
    xbegin(registers, code);
    return true;
  }
  if (code[0] == 0xC6 && code[1] == 0xF8) {
    xabort(code[2]);
  } else if (code[0] == 0x0F && code[1] == 0x01 && code[2] == 0xD5) {
    xend();
  } else if (code[0] == 0x0F && code[1] == 0x01 && code[2] == 0xD6) {
    registers[REG_EFL] = (registers[REG_EFL] & ~ARITHMETIC_FLAGS) | (depth > 0 ? 0 : ZERO_FLAG);
  } else {
    return false;
  }
  registers[REG_RIP] += OTHER_BYTES;
  return true;
}

static void on_illegal_instruction(int signal, siginfo_t *info, void *context) {
  int saved_errno = errno;
  bool emulated = emulate(((ucontext_t *)context)->uc_mcontext.gregs);
  errno = saved_errno;
  if (emulated) {
    return;
  }
  if (verdict != NULL) {
    end_rehearsal(0);
  } else if (previous.sa_flags & SA_SIGINFO) {
    /* A JVM has uses of its own for this signal. */
    previous.sa_sigaction(signal, info, context);
  } else {
    sigaction(SIGILL, &previous, NULL);
  }
}

bool emulator_start(void) {
  struct sigaction action = {.sa_sigaction = on_illegal_instruction, .sa_flags = SA_SIGINFO};
  sigaction(SIGILL, &action, &previous);
  if (_xbegin() == _XBEGIN_STARTED) {
    _xend();
  }
  return has_committed;
}

void emulator_offer(uint64_t features) { offered = features; }

void emulator_script(uint32_t status, int32_t transactions) {
  scripted_status = status;
  scripted_transactions = transactions;
}

uint64_t hunch_rtm_features(void) { return offered; }
