#include "base/drafts.h"

#include <glib.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const int endings[] = {SIGINT, SIGTERM, SIGHUP};

/* A handler can take no mutex. Whoever holds this flag has the signals blocked, so a handler only
 * ever waits for another thread. */
static atomic_flag is_held = ATOMIC_FLAG_INIT;
static GQueue paths = G_QUEUE_INIT;

static sigset_t set_of_endings(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++)
        sigaddset(&set, endings[i]);
    return set;
}

static void remove_drafts_and_end(int number)
{
    while (atomic_flag_test_and_set(&is_held))
        continue;
    for (const GList *link = paths.head; link; link = link->next)
        unlink(link->data);
    atomic_flag_clear(&is_held);
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the program handles or ignores does not end it. */
static void catch_endings(void)
{
    struct sigaction ours = {.sa_handler = remove_drafts_and_end, .sa_mask = set_of_endings()};
    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
        struct sigaction present;
        if (sigaction(endings[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL)
            sigaction(endings[i], &ours, NULL);
    }
}

static sigset_t hold(void)
{
    sigset_t blocked = set_of_endings(), before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    while (atomic_flag_test_and_set(&is_held))
        g_thread_yield();
    return before;
}

static void release(const sigset_t *before)
{
    atomic_flag_clear(&is_held);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* The link is made and freed outside the flag: a handler may have interrupted the allocator. */
void bv_drafts_add(const char *path)
{
    GList *link = g_list_prepend(NULL, g_strdup(path));
    catch_endings();
    sigset_t before = hold();
    g_queue_push_tail_link(&paths, link);
    release(&before);
}

void bv_drafts_forget(const char *path)
{
    sigset_t before = hold();
    GList *link = g_queue_find_custom(&paths, path, (GCompareFunc)g_strcmp0);
    if (link)
        g_queue_unlink(&paths, link);
    release(&before);
    g_list_free_full(link, g_free);
}
