// The types of the tests of limits and errors.
#nullable enable
using System;
using System.Collections.Generic;
using MemoryPack;

[MemoryPackable] public partial class Numbers { public byte U8; public sbyte I8; public ushort U16; public short I16; public uint U32; public int I32; public ulong U64; public long I64; public float F32; public Half F16; }
[MemoryPackable] public partial class Values { public Guid Id; public decimal Price; public DateTime At; public char Letter; public Version Build = new(); }
[MemoryPackable] public partial class Text { public string Value = ""; }
[MemoryPackable] public partial class Halves { public Half[] All = { }; }
[MemoryPackable] public partial class Chain { public Chain? Next; }
[MemoryPackable] public partial class Bag { public List<Slot> Slots = new(); public Dictionary<string, int> Counts = new(); public float[] Weights = { }; }
[MemoryPackable] public partial class Slot { public ushort Count; public int[] Marks = { }; }
[MemoryPackable] public partial class Guessed { public byte First; [SuppressDefaultInitialization] public int Seed = Environment.TickCount; }
[MemoryPackable] public partial class Grown { public byte First; public Slot Added = new(); [SuppressDefaultInitialization] public float Best = float.PositiveInfinity, None = float.NaN; [SuppressDefaultInitialization] public char Mark = 'x'; }
[MemoryPackable] public partial class Pressed { [BrotliFormatter] public byte[] Bytes = { }; }
[MemoryPackable] public partial class Overlaid { public Both Both; }
[MemoryPackable(GenerateType.VersionTolerant)] public partial class Save { [MemoryPackOrder(0)] public byte[] Small = { }; [MemoryPackOrder(2)] public Save? Inner; }

[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Explicit)]
public struct Both { [System.Runtime.InteropServices.FieldOffset(0)] public float Real; [System.Runtime.InteropServices.FieldOffset(0)] public uint Bits; }
