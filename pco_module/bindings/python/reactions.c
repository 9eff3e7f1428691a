/* The callbacks of a rule in Python that return a struct, which ctypes cannot do. Each passes the
 * call on to the function that the rule's `start` has put at the head of the node's state. */
#include <pco/rule.h>

typedef enum { PULSE, TOP, TIMER, SETTLE } occasion;

/* The start of StateHead in pcosim/_abi.py. */
typedef struct {
    void (*react)(occasion what, void *state, const pco_view *view, pco_reaction *reaction);
    pco_ticks timer;
} state_head;

static pco_reaction react(occasion what, void *state, const pco_view *view)
{
    pco_reaction reaction = pco_move_to(what == TOP ? 0 : view->phase);
    ((const state_head *)state)->react(what, state, view, &reaction);
    return reaction;
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    return react(PULSE, state, view);
}

static pco_reaction top(void *state, const pco_view *view)
{
    return react(TOP, state, view);
}

static pco_reaction timer(void *state, const pco_view *view)
{
    ((state_head *)state)->timer = PCO_NEVER;
    return react(TIMER, state, view);
}

static pco_reaction settle(void *state, const pco_view *view)
{
    return react(SETTLE, state, view);
}

/* Here for speed, as it follows every other callback. */
static pco_ticks next_timer(const void *state, const pco_view *view)
{
    (void)view;
    return ((const state_head *)state)->timer;
}

PCO_API const pco_rule pco_python_rule = {
    .pulse = pulse, .top = top, .timer = timer, .settle = settle, .next_timer = next_timer};

PCO_API double pco_python_random(const pco_view *view, uint64_t draw);
PCO_API uint32_t pco_python_heard(const pco_view *view, pco_ticks window);

double pco_python_random(const pco_view *view, uint64_t draw)
{
    return (double)pco_random_fraction(view, draw) / (double)PCO_FRACTION_ONE;
}

uint32_t pco_python_heard(const pco_view *view, pco_ticks window)
{
    return pco_record_count(&view->record, view->now - window);
}
