#include "formats/format.h"
#include "formats/platform.h"

static format_fit recognize(const network_file *file)
{
    return sure_if(g_strcmp0(file->xml_root, "platform") == 0);
}

/* A platform is read whole by the code that deployments share, whose errors name their places. */
static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    into->is_complete = true;
    return platform_fill(file->path, file->bytes, into->topology, error);
}

const network_format format_simgrid = {
    .description = "a SimGrid platform",
    .help = "A SimGrid platform: its hosts, linked by its routes.",
    .syntax = SYNTAX_TEXT,
    .recognize = recognize,
    .read = read_file,
    .write = platform_write,
};
