#include "summary.h"

#include "message.h"
#include "setup.h"

pco_status cli_print_store(const cli_call *call, pco_store *store, pco_records records,
                           pco_error *error)
{
    pco_answer *answer = NULL;
    if (!cli_has(call, "csv") && !cli_has(call, "json")) {
        TRY(pco_answer_of_store(store,
                                records == PCO_RECORDS_CELLS ? PCO_DETAIL_SUMMARY : PCO_DETAIL_FULL,
                                &answer, error));
        return cli_answer(call, answer, error);
    }
    TRY(pco_store_write_records(
        store, records, cli_has(call, "json") ? PCO_FORMAT_JSON : PCO_FORMAT_CSV, stdout, error));
    TRY(pco_answer_of_store(store, PCO_DETAIL_CAVEATS, &answer, error));
    for (uint32_t index = 0; pco_answer_caveat(answer, index) != NULL; index++) {
        cli_note("%s", pco_answer_caveat(answer, index));
    }
    pco_answer_free(answer);
    return PCO_OK;
}

pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error)
{
    TRY(pco_store_open(cli_operand(call, 0), store, error));
    return cli_has(call, "baseline")
               ? pco_store_set_baseline(*store, cli_value(call, "baseline"), error)
               : PCO_OK;
}
