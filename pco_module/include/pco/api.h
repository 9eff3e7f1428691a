/* What every public header shares: linkage, visibility and the ABI version. Freestanding. */
#ifndef PCO_API_H
#define PCO_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every descriptor carries this number, and the library refuses one that has another. It changes
 * whenever the fields of a descriptor do. */
#define PCO_ABI_VERSION 2

#ifdef __cplusplus
#define PCO_BEGIN_DECLS extern "C" {
#define PCO_END_DECLS }
#else
#define PCO_BEGIN_DECLS
#define PCO_END_DECLS
#endif

#define PCO_API __attribute__((visibility("default")))

#define PCO_COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

/* Starts a descriptor, as in: pco_rule rule = {PCO_DESCRIPTOR(pco_rule), ...} */
#define PCO_DESCRIPTOR(type) .abi_version = PCO_ABI_VERSION

#endif
