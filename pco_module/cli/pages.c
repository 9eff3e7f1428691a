#include "pages.h"

#include "message.h"

pco_status cli_prepare_figures(const cli_call *call, const char *figures, pco_error *error)
{
    TRY(cli_number(call, "columns", 1, 2, &(uint64_t){0}, error));
    if (figures == NULL && cli_has(call, "columns")) {
        return error_set(error, PCO_BAD_INPUT, "--columns needs --figures DIR");
    }
    return figures != NULL ? pco_output_make_folder(figures, error) : PCO_OK;
}

pco_status cli_write_report(const cli_call *call, pco_report *report, pco_output **html,
                            const char *figures, pco_error *error)
{
    uint64_t columns = 0;
    TRY(cli_number(call, "columns", 1, 2, &columns, error));
    report->columns = (uint32_t)columns;
    report->command = cli_command_line(call);
    TRY(*html != NULL ? pco_report_write_html(report, pco_output_stream(*html), error) : PCO_OK);
    TRY(figures != NULL ? pco_report_write_figures(report, figures, error) : PCO_OK);
    if (report->warning != NULL) {
        cli_warn("%s", report->warning);
    }
    return cli_output_commit(html, error);
}
