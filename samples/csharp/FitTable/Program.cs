Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return FitTable.Command.Run(args, Console.Out, Console.Error);
