/* A claim, its breach and its proof, each in a sentence. Free them with g_free. */
#ifndef PCO_PRESENT_SEARCH_CLAIM_WORDS_H
#define PCO_PRESENT_SEARCH_CLAIM_WORDS_H

#include "search/falsify/judge.h"

char *text_claim(const claim *about);

/* What happened in the find's run. */
char *text_account(const claim *about, const evidence *seen);

char *text_proof(const proof *lasting);

#endif
