#include "present/plot/figure.h"

figure *figure_new(const char *name, const char *title)
{
    figure *self = g_new(figure, 1);
    *self = (figure){g_strdup(name), g_strdup(title), g_string_new(NULL), g_string_new(NULL),
                     g_string_new(NULL)};
    return self;
}

void figure_free(figure *self)
{
    g_free(self->name);
    g_free(self->title);
    g_string_free(self->svg, TRUE);
    g_string_free(self->narrow_svg, TRUE);
    g_string_free(self->csv, TRUE);
    g_free(self);
}
