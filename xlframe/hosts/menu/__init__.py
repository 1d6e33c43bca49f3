"""The commands of Calc's menu and Excel's ribbon. Each host carries out only a few plain steps."""
