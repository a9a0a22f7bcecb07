using System.Text;

namespace Mvga.Data;

/// <summary>Joins letters with their accents, which some systems save apart.</summary>
/// <remarks>
/// <see cref="string.Normalize()"/> does nothing in a program that runs without ICU, as the mvga command does.
/// </remarks>
internal static class Accents
{
    /// <summary>
    /// For each combining mark, the European letters that take it, each followed by its joined form in Unicode.
    /// </summary>
    private static readonly Dictionary<char, string> Pairs = new()
    {
        ['\u0300'] = "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
        ['\u0301'] = "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќ",
        ['\u0302'] = "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        ['\u0303'] = "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        ['\u0304'] = "AĀaāEĒeēIĪiīOŌoōUŪuū",
        ['\u0306'] = "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
        ['\u0307'] = "CĊcċEĖeėGĠgġIİZŻzż",
        ['\u0308'] = "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
        ['\u030A'] = "AÅaåUŮuů",
        ['\u030B'] = "OŐoőUŰuű",
        ['\u030C'] = "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        ['\u031B'] = "OƠoơUƯuư",
        ['\u0326'] = "SȘsșTȚtț",
        ['\u0327'] = "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        ['\u0328'] = "AĄaąEĘeęIĮiįUŲuų",
    };

    public static string Joined(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var joined = new StringBuilder();
        foreach (char next in text)
        {
            string pairs = joined.Length > 0 ? Pairs.GetValueOrDefault(next, "") : "";
            int found = pairs.Length > 0 ? pairs.IndexOf(joined[^1]) : -1;
            if (found >= 0 && found % 2 == 0)
            {
                joined[^1] = pairs[found + 1];
            }
            else
            {
                joined.Append(next);
            }
        }

        // Normalize refuses text with half a surrogate pair or a noncharacter.
        string result = joined.ToString();
        return result.Any(letter => char.IsSurrogate(letter) || letter >= '\uFFFE') ? result : result.Normalize();
    }
}
