/* SimGrid, which the library does not link. The one module that does, engines/simgrid/module, is
 * loaded when a run or a file needs it, and hides the differences between SimGrid's versions. */
#ifndef PCO_BASE_SIMGRID_H
#define PCO_BASE_SIMGRID_H

#include <pco/error.h>

/* As SimGrid's own headers have them. */
typedef struct s4u_Host *sg_host_t;
typedef const struct s4u_Host *const_sg_host_t;
typedef struct s4u_Mailbox *sg_mailbox_t;
typedef struct s4u_Semaphore *sg_sem_t;

enum { SIMGRID_MOST_RECEIVES = 16 };

typedef struct {
    /* With a network model that leaves latency as it is, and a precision of 1/16 of a tick where
     * a second stands for a period. */
    void (*init)(void);
    void (*load_platform)(const char *path);
    void (*register_function)(const char *name, void (*body)(int argc, char **argv));
    void (*run)(void);
    double (*clock)(void);
    void (*log)(bool is_error, const char *text); /* or else a warning */

    size_t (*host_count)(void);
    sg_host_t *(*list_hosts)(void); /* the caller frees the list */
    sg_host_t (*find_host)(const char *name);
    const char *(*host_name)(const_sg_host_t host);
    const char *(*host_property)(const_sg_host_t host, const char *name);

    /* NaN where there is no route. A Full zone reports a latency of 0 for such a pair, so a route
     * with no link counts as none, unless it `needs_no_link`. */
    double (*route_latency)(const_sg_host_t from, const_sg_host_t to, bool needs_no_link);
    /* Counts the links of a route that exists, and gives `take`, if not NULL, their names. */
    uint32_t (*list_route)(const_sg_host_t from, const_sg_host_t to,
                           void (*take)(void *user, const char *link), void *user);

    void (*start_actor)(const char *name, sg_host_t host, void (*body)(void *data), void *data);
    sg_mailbox_t (*find_mailbox)(const char *name);
    sg_sem_t (*new_semaphore)(int count);

    /* The rest is for actors. Any call that acts lets other actors run. */
    const char *(*own_host_name)(void);
    void (*list_own_properties)(void (*take)(void *user, const char *name, const char *value),
                                void *user);
    void (*yield)(void);
    void (*acquire)(sg_sem_t semaphore);
    void (*release)(sg_sem_t semaphore);

    /* Returns false after `seconds`, or after SimGrid's precision if that is longer. */
    bool (*acquire_within)(sg_sem_t semaphore, double seconds);

    /* The seconds that a message of zero bytes takes. The program does not wait for the caller. */
    double (*time_message)(sg_host_t from, sg_host_t to);

    /* Starts a message of zero bytes, and returns. */
    void (*send)(sg_mailbox_t mailbox, const void *payload);

    /* Keeps that many receives posted, up to SIMGRID_MOST_RECEIVES, and never returns. The
     * program does not wait for the caller. */
    void (*receive)(sg_mailbox_t mailbox, uint32_t receives,
                    void (*take)(void *user, const void *payload), void *user);
} simgrid_calls;

/* Set once simgrid_load has succeeded. */
extern const simgrid_calls *simgrid;

/* Loads the module, once. Else fails with "`user` needs SimGrid", and why there is none. */
pco_status simgrid_load(const char *user, pco_error *error);

/* In a child process, as SimGrid can start only once: starts it, with no platform yet. */
pco_status simgrid_start(pco_error *error);

/* Loads a platform from its XML. SimGrid aborts if it dislikes it. */
pco_status simgrid_use_platform(const char *text, pco_error *error);

#endif
