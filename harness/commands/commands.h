/* The subcommands. Each gets its own name as argv[0] and returns the exit status. */
#ifndef HARNESS_COMMANDS_COMMANDS_H
#define HARNESS_COMMANDS_COMMANDS_H

int command_warp(int argc, char **argv);
int command_compare(int argc, char **argv);
int command_metrics(int argc, char **argv);
int command_run(int argc, char **argv);
int command_export(int argc, char **argv);
int command_merge(int argc, char **argv);
int command_plot(int argc, char **argv);
int command_tabulate(int argc, char **argv);
int command_diff(int argc, char **argv);
int command_repeat(int argc, char **argv);
int command_validate(int argc, char **argv);
int command_list(int argc, char **argv);

#endif
