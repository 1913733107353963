// The three protocols of the benchmark. `messages.proto` has the same for protobufjs.
#nullable enable
using System.Collections.Generic;
using System.Numerics;
using MemoryPack;

// Short text, lists of strings, and lists of objects that hold strings.
[MemoryPackable, MemoryPackUnion(0, typeof(Ping)), MemoryPackUnion(1, typeof(Login)), MemoryPackUnion(2, typeof(Say))]
[MemoryPackUnion(3, typeof(Party)), MemoryPackUnion(4, typeof(Bag))]
public abstract partial record Lobby;
[MemoryPackable] public partial record Ping(ulong At) : Lobby;
[MemoryPackable] public partial record Login(string Name, string Token, ushort Version) : Lobby;
[MemoryPackable] public partial record Say(string From, string Text) : Lobby;
[MemoryPackable] public partial record Party(uint Leader, List<string> Names) : Lobby;
[MemoryPackable] public partial record Bag(uint Owner, List<Slot> Slots) : Lobby;
[MemoryPackable] public partial record Slot(uint Item, ushort Count, string Label);

// No text: numbers, optional numbers, enums, and lists of small objects and of numbers.
[MemoryPackable, MemoryPackUnion(0, typeof(Input)), MemoryPackUnion(1, typeof(Hit)), MemoryPackUnion(2, typeof(Near))]
[MemoryPackUnion(3, typeof(Gone))]
public abstract partial record Arena;
[MemoryPackable] public partial record Input(uint Tick, byte Buttons, float Yaw, float Pitch) : Arena;
[MemoryPackable] public partial record Hit(uint Target, uint? Source, ushort Damage, Element Element, bool Critical) : Arena;
[MemoryPackable] public partial record Near(uint Tick, List<Mover> Movers) : Arena;
[MemoryPackable] public partial record Gone(uint[] Ids) : Arena;
public struct Mover { public uint Id; public Vector3 Position; public ushort Heading; }
public enum Element : byte { Steel, Fire, Frost }

// Version tolerance, a map, lists inside lists, long lists of numbers, and text in several scripts.
[MemoryPackable, MemoryPackUnion(0, typeof(Profile)), MemoryPackUnion(1, typeof(Mail)), MemoryPackUnion(2, typeof(Terrain))]
[MemoryPackUnion(3, typeof(Ranking))]
public abstract partial record Realm;
[MemoryPackable(GenerateType.VersionTolerant)]
public partial record Profile : Realm
{
    [MemoryPackOrder(0)] public ulong Id;
    [MemoryPackOrder(1)] public string Name = "";
    [MemoryPackOrder(2)] public string? Guild;
    [MemoryPackOrder(4)] public Dictionary<string, int> Stats = new();
}
[MemoryPackable] public partial record Mail(string Subject, string Body, List<Slot> Gifts) : Realm;
[MemoryPackable] public partial record Terrain(short X, short Y, float[] Heights) : Realm;
[MemoryPackable] public partial record Ranking(List<Party> Parties) : Realm;
