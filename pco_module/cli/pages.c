#include "pages.h"

#include "message.h"
#include "progress.h"

#include <errno.h>

pco_status cli_make_folder(const char *path, pco_error *error)
{
    if (path == NULL || g_mkdir_with_parents(path, 0777) == 0) {
        return PCO_OK;
    }
    return cli_fail(error, errno == ENOSPC ? PCO_FAILED : PCO_BAD_INPUT,
                    "%s: cannot make the folder: %s", path, g_strerror(errno));
}

pco_status cli_write_report(const cli_call *call, pco_report *report, pco_output **page,
                            const char *figures, pco_error *error)
{
    pco_status status = PCO_OK;
    pco_report_set_command(report, cli_command_line(call));
    if (*page != NULL) {
        status = pco_report_write_html(report, pco_output_stream(*page), error);
    }
    if (status == PCO_OK) {
        status = cli_output_commit(page, error);
    }
    if (status == PCO_OK && figures != NULL) {
        status = pco_report_write_figures(report, figures, error);
    }
    return status;
}
