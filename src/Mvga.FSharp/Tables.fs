namespace Mvga.FSharp

open Mvga
open Mvga.Data

/// What the columns of a table mean. It needs the package Mvga.Data.
[<RequireQualifiedAccess>]
module ColumnRoles =
    /// One column as a function of some others.
    let create (inputs: seq<string>) (value: string) : ColumnRoles =
        ColumnRoles.Of(Array.ofSeq inputs, value)

    /// The same, with a column for the standard deviation of each value.
    let createWithSigma (inputs: seq<string>) (value: string) (sigma: string) : ColumnRoles =
        ColumnRoles.Of(Array.ofSeq inputs, value, sigma)

    /// Adds a column that holds a derivative, with a column for its standard deviation if there is one.
    let withDerivative (column: string) (op: Operator) (sigma: string option) (roles: ColumnRoles) : ColumnRoles =
        roles.WithDerivative(column, op, Option.toObj sigma)

    /// Skips a row that lacks an input, rather than refusing it.
    let skipIncompleteRows (roles: ColumnRoles) : ColumnRoles = roles.WithIncompleteRowsSkipped()

/// Tables in and out. It needs the package Mvga.Data.
[<RequireQualifiedAccess>]
module Table =
    /// Opens a CSV, text, gzip or Excel file.
    let openFile (path: string) : Table = Table.Open path

    /// Opens a file, with options for what cannot be told from it.
    let openFileWith (options: TableOptions) (path: string) : Table = Table.Open(path, options)

    /// The names of the columns.
    let columns (table: Table) : string list = List.ofSeq table.ColumnNames

    /// All rows as a problem, with an account of what was skipped.
    let read (roles: ColumnRoles) (table: Table) : TableRows = table.Read roles

    /// The problem of fitting one column as a function of some others.
    let toProblem (inputs: seq<string>) (value: string) (table: Table) : Problem =
        table.Read(ColumnRoles.create inputs value).Problem

    /// The rows a few at a time, for a streamed fit.
    let toChunks (roles: ColumnRoles) (table: Table) : seq<Problem> =
        table.ReadChunks roles |> Seq.map _.Problem

    /// Some columns as points.
    let toNodes (columns: seq<string>) (table: Table) : Nodes = table.ReadNodes(Array.ofSeq columns)

    /// Writes a fit's values at points as CSV, under a name for each axis and then one for the value.
    let writePredictions (path: string) (names: seq<string>) (points: Nodes) (fit: Approximant) : unit =
        Table.WritePredictions(path, fit, points, Array.ofSeq names)
