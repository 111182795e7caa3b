/* SPDX-License-Identifier: GPL-2.0 */

#ifndef BENCH_MAINLINE_H
#define BENCH_MAINLINE_H

void mainline_convert_line(void *out, const void *in, unsigned int pixels);

#endif
