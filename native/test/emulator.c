/*
 * A SIGILL handler for XBEGIN, XEND, XABORT and XTEST, in the form that make-trapping gives them.
 *
 * It must be able to roll back any code, a JVM's included. So at XBEGIN the process forks, and the
 * child runs the transaction first, on its own copy of memory. That is a "rehearsal". If the child
 * aborts, the parent goes straight to the fallback address, with registers and memory untouched. If
 * it commits, the parent runs the same code for real. As on hardware, a system call, a fault or a
 * long wait is an abort with status 0.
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
#include "single_step.h"

enum { XBEGIN_BYTES = 6, OTHER_BYTES = 3, LONGEST_REHEARSAL_SECONDS = 5 };
enum { TRAPPING_XBEGIN = 0x06, TRAPPING_XABORT = 0x07, TRAPPING_XEND_OR_XTEST = 0x0E };
enum { ZERO_FLAG = 0x40, TRAP_FLAG = 0x100, ARITHMETIC_FLAGS = 0x8D5 };

#define COMMITTED _XBEGIN_STARTED

/* Set by the test's thread, and used by any; sequentially consistent. */
static _Atomic uint64_t offered = UINT64_C(1) << 11;
static _Atomic uint32_t scripted_status;
static _Atomic int32_t scripted_transactions;

/* Counted by any thread, atomically. */
static _Atomic int64_t transactions_begun;

/* Written once, before the handler can run. */
static struct sigaction previous;

/* Only in a rehearsal, which has one thread: where it leaves its status for the parent. */
static volatile struct verdict *verdict;

/* The other TLS models may allocate on first use, which a signal handler must not. */
static _Thread_local int depth __attribute__((tls_model("initial-exec")));

static _Noreturn void die(const char *why) {
  ssize_t written = write(STDERR_FILENO, why, strlen(why));
  (void)written;
  abort();
}

static void end_rehearsal(uint32_t status) {
  verdict->status = status;
  syscall(SYS_exit_group, 0);
}

static void on_interruption(int signal) {
  (void)signal;
  end_rehearsal(0);
}

static void on_step(int signal, siginfo_t *info, void *context) {
  (void)signal, (void)info;
  greg_t next = ((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
  if (!single_step_allows((const uint8_t *)next, verdict)) {
    end_rehearsal(verdict->status);
  }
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
  if (single_step_is_on()) {
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_step, .sa_flags = SA_SIGINFO}, NULL);
  }
  alarm(LONGEST_REHEARSAL_SECONDS);
  if (!forbid_system_calls()) {
    die("RTM emulator: this system refuses a seccomp filter\n");
  }
}

/* The status that the transaction starting here will end with. In the child it is COMMITTED. */
static uint32_t rehearse(void) {
  struct verdict *shared =
      mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  /* The C library's fork takes locks, which this thread may hold. */
  long child = shared == MAP_FAILED ? -1 : syscall(SYS_fork);
  if (child < 0) {
    die("RTM emulator: cannot fork\n");
  }
  if (child == 0) {
    verdict = shared;
    start_rehearsal();
    return COMMITTED;
  }
  while (waitpid((pid_t)child, NULL, 0) < 0 && errno == EINTR) {
  }
  uint32_t status = shared->status;
  single_step_record(shared);
  munmap(shared, sizeof *shared);
  return status;
}

static uint32_t next_status(void) {
  transactions_begun++;
  for (int32_t left = scripted_transactions; left > 0;) {
    if (atomic_compare_exchange_weak(&scripted_transactions, &left, left - 1)) {
      return scripted_status;
    }
  }
  return rehearse();
}

static void xbegin(greg_t *registers, const uint8_t *code) {
  registers[REG_RIP] += XBEGIN_BYTES;
  uint32_t status = depth > 0 ? COMMITTED : next_status();
  if (status == COMMITTED) {
    depth++;
    registers[REG_EFL] |= verdict != NULL && single_step_is_on() ? TRAP_FLAG : 0;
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
  if (code[0] == TRAPPING_XBEGIN && code[1] == 0xF8) {
    xbegin(registers, code);
    return true;
  }
  if (code[0] == TRAPPING_XABORT && code[1] == 0xF8) {
    xabort(code[2]);
  } else if (code[0] == TRAPPING_XEND_OR_XTEST && code[1] == 0x01 && code[2] == 0xD5) {
    xend();
  } else if (code[0] == TRAPPING_XEND_OR_XTEST && code[1] == 0x01 && code[2] == 0xD6) {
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

void emulator_start(void) {
  struct sigaction action = {.sa_sigaction = on_illegal_instruction, .sa_flags = SA_SIGINFO};
  sigaction(SIGILL, &action, &previous);
}

int64_t emulator_transactions(void) { return transactions_begun; }

void emulator_offer(uint64_t features) { offered = features; }

void emulator_script(uint32_t status, int32_t transactions) {
  scripted_status = status;
  scripted_transactions = transactions;
}

uint64_t hunch_rtm_features(void) { return offered; }
