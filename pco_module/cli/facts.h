#define cli_plural(count) ((count) == 1 ? "" : "s")
