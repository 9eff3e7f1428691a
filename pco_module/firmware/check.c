#include "firmware/firmware.h"

#include "base/error.h"
#include "base/folder.h"

#include <ftw.h>
#include <inttypes.h>
#include <math.h>

#define COMPILE                                                                                    \
    "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -std=c11 -Os -ffreestanding -ffunction-sections "   \
    "-fdata-sections -nostdlib -Wl,--gc-sections "

/* The node with all that it needs of the libraries, and nothing of a board. */
#define LINK_NODE_ALONE                                                                            \
    "pco_node.o memory.o -o node.elf -Wl,--entry=pco_node_start,-u,pco_node_on_wake "              \
    "-Wl,-u,pco_node_on_pulse,-u,pco_node_is_listening,-u,pco_node_phase "                         \
    "-Wl,--defsym=pco_board_read_counter=pco_node_start,--defsym=pco_board_send=pco_node_start "   \
    "-Wl,--defsym=pco_board_wake_at=pco_node_start "

#define LINK_REPLAY "pco_node.o memory.o start.o replay.o -o replay.elf -T microbit/microbit.ld "

#define EMULATE                                                                                    \
    "qemu-system-arm -M microbit -nodefaults -display none -icount " REPLAY_ICOUNT                 \
    " -semihosting-config enable=on,target=native -kernel replay.elf"

static const char *const BOARD_FILES[] = {"replay.c",          "replay.h",
                                          "microbit/nrf51.h",  "microbit/start.c",
                                          "microbit/memory.c", "microbit/microbit.ld"};

/* `line` is split at its spaces. `output` may be NULL. */
static pco_status run_tool(const char *folder, const char *line, char **output, pco_error *error)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autofree char *said = NULL;
    g_autofree char *complaint = NULL;
    g_autoptr(GError) failure = NULL;
    int status = 0;
    if (!g_spawn_sync(folder, words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &said, &complaint,
                      &status, &failure)) {
        return error_set(error, PCO_FAILED,
                         "the check needs %s, from Debian's gcc-arm-none-eabi, "
                         "libnewlib-arm-none-eabi and qemu-system-arm: %s",
                         words[0], failure->message);
    }
    if (!g_spawn_check_wait_status(status, NULL)) {
        g_autofree char *valid = g_utf8_make_valid(g_strstrip(complaint), -1);
        return error_set(error, PCO_FAILED, "%s failed: %s", words[0], valid);
    }
    if (output != NULL) {
        *output = g_steal_pointer(&said);
    }
    return PCO_OK;
}

static void provide(file_set *files, const char *name, const void *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    file_set_provide(files, name, bytes);
}

static pco_status build(const char *folder, const firmware_sources *sources, const node_log *node,
                        firmware_check *found, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    provide(files, "pco_node.h", sources->header, strlen(sources->header));
    provide(files, "pco_node.c", sources->code, strlen(sources->code));
    provide(files, REPLAY_INPUT, node->inputs->data, node->inputs->len * sizeof(replay_record));
    for (uint32_t i = 0; i < PCO_COUNT(BOARD_FILES); i++) {
        g_autofree char *name = g_strconcat("firmware/target/", BOARD_FILES[i], NULL);
        provide(files, BOARD_FILES[i], carried_text(name), strlen(carried_text(name)));
    }
    TRY(folder_save((output_folder){folder, "firmware"}, files, NULL, error));

    const char *libraries = sources->uses_c_library ? "-lm -lc -lgcc" : "-lgcc";
    g_autofree char *link_alone = g_strconcat(COMPILE LINK_NODE_ALONE, libraries, NULL);
    g_autofree char *link_replay = g_strconcat(COMPILE LINK_REPLAY, libraries, NULL);
    g_autofree char *sizes = NULL;
    TRY(run_tool(folder, COMPILE "-c pco_node.c replay.c microbit/start.c microbit/memory.c", NULL,
                 error));
    TRY(run_tool(folder, link_alone, NULL, error));
    TRY(run_tool(folder, link_replay, NULL, error));
    TRY(run_tool(folder, "arm-none-eabi-size node.elf", &sizes, error));

    /* The tool prints a line of headings, and then the sizes of code and constants, data, and
     * zeroed data. */
    char *next = sizes + strcspn(sizes, "\n");
    const uint64_t code = g_ascii_strtoull(next, &next, 10);
    const uint64_t data = g_ascii_strtoull(next, &next, 10);
    found->flash = (uint32_t)(code + data);
    found->ram = (uint32_t)(data + g_ascii_strtoull(next, &next, 10));
    return PCO_OK;
}

static const replay_record *next_of(const GArray *records, uint32_t *place, replay_kind kind)
{
    for (; *place < records->len; ++*place) {
        if (g_array_index(records, replay_record, *place).kind == kind) {
            return &g_array_index(records, replay_record, *place);
        }
    }
    return NULL;
}

/* Pairs each expected record of one kind with an actual one that is at most `slack` counts away. An
 * event that moved further is left over on both sides, and counts as one mismatch. Returns how many
 * records were expected. */
static uint64_t compare(const GArray *expected, const GArray *actual, replay_kind kind,
                        uint64_t slack, firmware_check *found)
{
    uint32_t places[2] = {0};
    uint64_t left_over[2] = {0};
    uint64_t pairs = 0;
    for (;;) {
        const replay_record *wanted = next_of(expected, &places[0], kind);
        const replay_record *given = next_of(actual, &places[1], kind);
        if (wanted == NULL && given == NULL) {
            found->mismatches += MAX(left_over[0], left_over[1]);
            return pairs + left_over[0];
        }
        const uint64_t counts[] = {wanted == NULL ? UINT64_MAX : wanted->count,
                                   given == NULL ? UINT64_MAX : given->count};
        const bool first = counts[1] < counts[0];
        if (counts[!first] - counts[first] <= slack) {
            pairs++;
            places[!first]++;
        } else {
            left_over[first]++;
            found->first_mismatch = MIN(found->first_mismatch, counts[first]);
        }
        places[first]++;
    }
}

static pco_status judge(const GArray *actual, const firmware_sources *sources, const node_log *node,
                        firmware_check *found, pco_error *error)
{
    const replay_record last = actual->len == 0
                                   ? (replay_record){.kind = REPLAY_FAULT}
                                   : g_array_index(actual, replay_record, actual->len - 1);
    if (last.kind == REPLAY_REFUSED) {
        return error_set(error, PCO_FAILED,
                         "the rule's state has another size on the Cortex-M0; give its members "
                         "types of fixed width, such as int32_t");
    }
    if (last.kind != REPLAY_DONE) {
        return error_set(error, PCO_FAILED, "on the Cortex-M0 the node %s at count %" PRIu64,
                         last.kind == REPLAY_STUCK ? "got stuck" : "crashed", last.count);
    }
    /* Two C libraries differ in the last bit of a sine. A stagger is drawn over a span that the
     * simulation has in true time, and the board in its own. */
    const uint64_t slack = sources->uses_libm;
    found->first_mismatch = UINT64_MAX;
    found->firings = compare(node->outputs, actual, REPLAY_FIRING, slack, found);
    found->alarms = compare(node->outputs, actual, REPLAY_ALARM, slack, found);
    if (node->has_sends) {
        compare(node->outputs, actual, REPLAY_SEND, slack + (node->stagger != 0), found);
    }
    found->stack = last.value;
    found->ram += found->stack;
    found->instructions = node->pulses == 0 ? (double)NAN
                                            : (double)last.count / (double)node->pulses /
                                                  REPLAY_TIMER_TICKS_AN_INSTRUCTION;
    return PCO_OK;
}

static pco_status check_in(const char *folder, const firmware_sources *sources,
                           const node_log *node, firmware_check *found, pco_error *error)
{
    TRY(build(folder, sources, node, found, error));
    TRY(run_tool(folder, EMULATE, NULL, error));
    g_autofree char *path = g_build_filename(folder, REPLAY_OUTPUT, NULL);
    g_autofree char *bytes = NULL;
    size_t size = 0;
    g_autoptr(GArray) actual = g_array_new(false, false, sizeof(replay_record));
    if (g_file_get_contents(path, &bytes, &size, NULL)) {
        g_array_append_vals(actual, bytes, (uint32_t)(size / sizeof(replay_record)));
    }
    return judge(actual, sources, node, found, error);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *facts,
                        G_GNUC_UNUSED int kind, G_GNUC_UNUSED struct FTW *place)
{
    return remove(path);
}

pco_status check_firmware(const firmware_sources *sources, const node_log *node,
                          firmware_check *found, pco_error *error)
{
    g_autoptr(GError) failure = NULL;
    g_autofree char *folder = g_dir_make_tmp("pco-firmware-XXXXXX", &failure);
    if (folder == NULL) {
        return error_set(error, PCO_FAILED, "%s", failure->message);
    }
    const pco_status status = check_in(folder, sources, node, found, error);
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
    return status;
}
