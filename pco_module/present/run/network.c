/* The figure of the network. */
#include "present/run/parts.h"
#include "scenario/plan.h"

#include <math.h>

enum {
    MOST_NODES = 12000,
    MOST_LINKS = 6000,
    MOST_BADGES = 150, /* nodes with their name inside */
    BADGE_RADIUS = 9,
    MOST_LABELS = 12,
    CROWD = 400,
    MOST_MARKED_BYTES = 80000, /* of attackers, and of rings */
    DATA_HEIGHT = 280,
    PADDING = 16
};

static const pen ONE_WAY_PEN = {"#999999", "3 2", MARKER_DOT};

typedef struct {
    double x;
    double y;
} spot;

typedef struct {
    const pco_plan *plan;
    const pco_plan_info *info;
    spot *spots;      /* in pixels */
    bool is_regular;  /* every node has the least degree, so none is marked */
    uint32_t step;    /* between the unmarked nodes that are drawn */
    bool is_to_scale; /* every node has a position */
    GString *svg;
    double width;
    bool lacks_marks; /* the marked nodes were too many */
} drawing;

static bool is_weakest(const drawing *self, const pco_node_info *node)
{
    return !self->is_regular && MIN(node->in_degree, node->out_degree) == self->info->degree;
}

/* A crowd is drawn small and pale, so that the marked nodes stand out. */
static pen oscillator_pen(const drawing *self)
{
    return self->info->nodes > CROWD ? (pen){"#b8b8b8", "none", MARKER_DOT}
                                     : (pen){run_pen(self->plan).colour, "none", MARKER_CIRCLE};
}

static double draw_keys(const drawing *self)
{
    legend_key keys[3] = {{"oscillator", oscillator_pen(self), KEY_MARKER}};
    size_t count = 1;
    if (self->info->attackers > 0) {
        keys[count++] =
            (legend_key){"attacker", {PEN_ATTACK.colour, "none", MARKER_SQUARE}, KEY_MARKER};
    }
    if (!self->is_regular) {
        keys[count++] = (legend_key){"lowest degree", {INK, "none", MARKER_RING}, KEY_MARKER};
    }
    return svg_legend(self->svg, keys, count, self->width);
}

static void centre(axis *along, double length)
{
    const double middle = (along->least + along->greatest) / 2;
    along->least = middle - length / 2;
    along->greatest = middle + length / 2;
}

/* Both axes get the same metres to a pixel. Returns the height of the figure. */
static double place_to_scale(drawing *self, double top)
{
    axis x = axis_of(AXIS_TIGHT, "x (m)");
    axis y = axis_of(AXIS_TIGHT, "y (m)");
    for (uint32_t i = 0; i < self->info->nodes; i++) {
        const pco_node_info node = plan_node(self->plan, i);
        axis_include(&x, node.position[0]);
        axis_include(&y, node.position[1]);
    }
    frame within;
    frame_init(&within, &x, &y, self->width, top, DATA_HEIGHT);
    const double width = within.x.to - within.x.from;
    double metres = fmax((x.greatest - x.least) / (width - 2 * PADDING),
                         (y.greatest - y.least) / (DATA_HEIGHT - 2 * PADDING));
    metres = metres > 0 ? metres : 0.1;
    centre(&x, metres * width);
    centre(&y, metres * DATA_HEIGHT);
    frame_init(&within, &x, &y, self->width, top, DATA_HEIGHT);
    frame_draw(&within, self->svg);
    for (uint32_t i = 0; i < self->info->nodes; i++) {
        const pco_node_info node = plan_node(self->plan, i);
        self->spots[i] = (spot){scale_place(&within.x, node.position[0]),
                                scale_place(&within.y, node.position[1])};
    }
    return within.height;
}

static double place_on_circle(drawing *self, double top)
{
    const uint32_t nodes = self->info->nodes;
    const double middle = top + 2 * PADDING + DATA_HEIGHT / 2.0;
    const double radius = nodes > 1 ? DATA_HEIGHT / 2.0 : 0;
    for (uint32_t i = 0; i < nodes; i++) {
        const double angle = PCO_TWO_PI * i / nodes;
        self->spots[i] =
            (spot){self->width / 2.0 + radius * sin(angle), middle - radius * cos(angle)};
    }
    return middle + DATA_HEIGHT / 2.0 + PADDING;
}

static void draw_links(const drawing *self)
{
    g_autoptr(GString) two_way = g_string_new(NULL);
    g_autoptr(GString) one_way = g_string_new(NULL);
    for (uint32_t from = 0; from < self->info->nodes; from++) {
        const pco_node_info sender = plan_node(self->plan, from);
        for (uint32_t i = 0; i < sender.out_degree; i++) {
            const uint32_t to = sender.listeners[i];
            const bool is_one_way = graph_find_link(self->plan->start, to, from) == GRAPH_NO_LINK;
            if (is_one_way || from < to) {
                path_line(is_one_way ? one_way : two_way, self->spots[from].x, self->spots[from].y,
                          self->spots[to].x, self->spots[to].y);
            }
        }
    }
    const double width = CLAMP(400.0 / (double)MAX(self->info->links, 1), 0.2, 1);
    svg_stroke(self->svg, two_way, (pen){"#c4c4c4", "none", MARKER_DOT}, width);
    svg_stroke(self->svg, one_way, ONE_WAY_PEN, width);
}

static bool badges_fit(const drawing *self)
{
    const uint32_t nodes = self->info->nodes;
    bool fit = nodes <= MOST_BADGES;
    for (uint32_t i = 0; fit && i < nodes; i++) {
        fit = strlen(plan_node(self->plan, i).name) <= 2;
        for (uint32_t j = 0; fit && j < i; j++) {
            fit = hypot(self->spots[i].x - self->spots[j].x, self->spots[i].y - self->spots[j].y) >
                  2 * BADGE_RADIUS + 6;
        }
    }
    return fit;
}

static void draw_badge(const drawing *self, uint32_t index)
{
    const pco_node_info node = plan_node(self->plan, index);
    const spot at = self->spots[index];
    GString *svg = self->svg;
    const char *colour =
        node.attack != NULL ? PEN_ATTACK.colour : pen_of_rule(node.rule->name).colour;
    markup(svg,
           "<rect x=\"%s\" y=\"%s\" width=\"%d\" height=\"%d\" rx=\"%d\" fill=\"%s\" "
           "stroke=\"%s\" stroke-width=\"1.6\"/>",
           px(at.x - BADGE_RADIUS).text, px(at.y - BADGE_RADIUS).text, 2 * BADGE_RADIUS,
           2 * BADGE_RADIUS, node.attack != NULL ? 0 : BADGE_RADIUS,
           node.attack != NULL ? colour : "#ffffff", colour);
    if (is_weakest(self, &node)) {
        markup(svg,
               "<circle cx=\"%s\" cy=\"%s\" r=\"%d\" fill=\"none\" stroke=\"" INK
               "\" stroke-width=\"1.4\"/>",
               px(at.x).text, px(at.y).text, BADGE_RADIUS + (node.attack != NULL ? 6 : 4));
    }
    g_autofree char *name = text_label(node.name, 2);
    markup(svg, "<g font-size=\"%d\" fill=\"%s\">", SVG_SMALL_FONT,
           node.attack != NULL ? "#ffffff" : INK);
    svg_text(svg, at.x, at.y - 0.5, "middle", name);
    g_string_append(svg, "</g>");
}

/* Above the node, and leaning towards the middle so that it stays in the figure. */
static void draw_label(const drawing *self, const pco_node_info *node, spot at)
{
    g_autofree char *name = text_label(node->name, SCALE_LONGEST_LABEL);
    const double half = svg_text_width(name) / 2;
    const double least = (self->is_to_scale ? 4 * PADDING : 0) + half;
    svg_text(self->svg, CLAMP(at.x, least, self->width - half), at.y - 14, "middle", name);
}

static void draw_dots(drawing *self)
{
    const uint32_t nodes = self->info->nodes;
    const pen dots = oscillator_pen(self);
    g_autoptr(GString) oscillators = g_string_new(NULL);
    g_autoptr(GString) attackers = g_string_new(NULL);
    g_autoptr(GString) rings = g_string_new(NULL);

    for (uint32_t i = 0; i < nodes; i++) {
        const pco_node_info node = plan_node(self->plan, i);
        const spot at = self->spots[i];
        if (node.attack != NULL && attackers->len < MOST_MARKED_BYTES) {
            path_marker(attackers, MARKER_SQUARE, at.x, at.y);
        } else if (node.attack == NULL && i % self->step == 0) {
            path_marker(oscillators, dots.marker, at.x, at.y);
        }
        if (is_weakest(self, &node) && rings->len < MOST_MARKED_BYTES) {
            path_marker(rings, MARKER_RING, at.x, at.y);
        }
    }
    self->lacks_marks = MAX(attackers->len, rings->len) >= MOST_MARKED_BYTES;
    svg_markers(self->svg, oscillators, dots);
    svg_markers(self->svg, attackers, (pen){PEN_ATTACK.colour, "none", MARKER_SQUARE});
    svg_markers(self->svg, rings, (pen){INK, "none", MARKER_RING});
}

static void draw_nodes(drawing *self)
{
    const pco_plan_info *info = self->info;
    const bool has_badges = badges_fit(self);
    if (!has_badges) {
        draw_dots(self);
    }
    for (uint32_t i = 0; i < info->nodes; i++) {
        const pco_node_info node = plan_node(self->plan, i);
        if (has_badges) {
            draw_badge(self, i);
        } else if (info->nodes <= MOST_LABELS ||
                   (node.attack != NULL && info->attackers <= MOST_LABELS)) {
            draw_label(self, &node, self->spots[i]);
        }
    }
}

static double paint(void *source, double width, GString *svg)
{
    drawing *self = source;
    self->svg = svg;
    self->width = width;
    const double top = draw_keys(self);
    const double height =
        self->is_to_scale ? place_to_scale(self, top) : place_on_circle(self, top);
    if (self->info->links <= MOST_LINKS) {
        draw_links(self);
    }
    draw_nodes(self);
    return height;
}

static void tabulate(const drawing *self, tabular *data)
{
    static const char *const KEYS[] = {"number", "node",      "x (m)",      "y (m)",
                                       "role",   "in-degree", "out-degree", "heard by"};
    for (size_t i = 0; i < G_N_ELEMENTS(KEYS); i++) {
        tabular_column(data, KEYS[i], NULL, COLUMN_LEFT);
    }
    for (uint32_t i = 0; i < self->info->nodes; i++) {
        const pco_node_info node = plan_node(self->plan, i);
        g_autoptr(GString) listeners = g_string_new(NULL);
        for (uint32_t k = 0; self->info->links <= MOST_LINKS && k < node.out_degree; k++) {
            g_string_append_printf(listeners, "%s%u", k > 0 ? " " : "", node.listeners[k] + 1);
        }
        tabular_count(data, i + 1, NULL);
        tabular_text(data, "%s", node.name);
        tabular_real(data, node.position[0], NULL);
        tabular_real(data, node.position[1], NULL);
        tabular_text(data, "%s", node.attack != NULL ? "attacker" : "oscillator");
        tabular_count(data, node.in_degree, NULL);
        tabular_count(data, node.out_degree, NULL);
        tabular_text(data, "%s", listeners->str);
    }
}

void add_network(page *on, const pco_plan *plan, const char *name)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autofree spot *spots = g_new0(spot, info->nodes);
    drawing self = {plan,
                    info,
                    spots,
                    info->degree == info->greatest_degree,
                    .step = (info->nodes - 1) / MOST_NODES + 1,
                    .is_to_scale = true};
    for (uint32_t i = 0; i < info->nodes; i++) {
        const pco_node_info node = plan_node(plan, i);
        self.is_to_scale &= isfinite(node.position[0]) && isfinite(node.position[1]);
    }
    figure *drawn = figure_new(name, "The network", paint, &self);
    tabulate(&self, drawn->data);
    const bool has_links = info->links <= MOST_LINKS;
    if (!has_links) {
        page_thin(on, "The links are too many to draw.");
    }
    if (self.step > 1) {
        page_thin(on, "One oscillator in %u is drawn.", self.step);
    }
    if (self.lacks_marks) {
        page_thin(on, "Only the first of the marked nodes have their mark.");
    }
    g_autofree char *caption = g_strdup_printf(
        "%s, %s. %s degree is %u.%s", text_counted(info->nodes, "node").text,
        self.is_to_scale ? "drawn to scale" : "in no particular place",
        self.is_regular ? "Every node's" : "The lowest", info->degree,
        has_links && info->one_way_links > 0 ? " A dashed line is a one-way link." : "");
    page_figure(on, drawn, caption);
}
