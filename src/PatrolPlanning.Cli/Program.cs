using PatrolPlanning.Cli.Commands;

return await PatrolCommand.RunAsync(args);
