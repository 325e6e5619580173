/* A case as text, for checkpoints. */
#ifndef OHMSTAR_CASE_CASE_H
#define OHMSTAR_CASE_CASE_H

#include "settings.h"

/* `origin` stands for the file's name in messages. */
ohmstar_status case_from_text(const char *text, const char *origin, ohmstar_case **c,
                              ohmstar_error *error);

/* The same for the caller's own problem, whose name the text must give. With a NULL `problem` it
 * is case_from_text. */
ohmstar_status case_from_text_for(const ohmstar_problem *problem, const char *text,
                                  const char *origin, ohmstar_case **c, ohmstar_error *error);

/* Says that the state will come from a checkpoint, so that a problem need not load its own. */
void case_mark_resumed(ohmstar_case *c);

/* `key` is "section.key", in any letter case, and may go on with "=value". */
bool case_key_may_change_on_resume(const char *key);

#endif
